interface Policy {
  createHTML(text: string): unknown;
  createScript(text: string): unknown;
  createScriptURL(text: string): unknown;
}

const asIs = (text: string) => text;
const passThrough = { createHTML: asIs, createScript: asIs, createScriptURL: asIs };
let policy: Policy | undefined;

function createPolicy(): Policy {
  try {
    const { trustedTypes } = window as { trustedTypes?: { createPolicy(name: string, rules: Policy): Policy } };
    return trustedTypes?.createPolicy('deferred-slot', passThrough) ?? passThrough;
  } catch {
    // The page's policy does not list ours. Plain strings still work unless it also requires Trusted Types.
    return passThrough;
  }
}

// The DOM's typings take only strings, where the DOM itself also takes trusted values.
export const trustedHtml = (text: string) => (policy ??= createPolicy()).createHTML(text) as string;
export const trustedScript = (text: string) => (policy ??= createPolicy()).createScript(text) as string;
export const trustedScriptUrl = (text: string) => (policy ??= createPolicy()).createScriptURL(text) as string;

type Sink = 'createHTML' | 'createScript' | 'createScriptURL';
type Policy = Record<Sink, (text: string) => string>;

const passThrough: Policy = { createHTML: String, createScript: String, createScriptURL: String };
let policy: Policy | undefined;

/** `text` as a Trusted Type. It is typed as a string, which is all that the DOM's typings take. */
export function trusted(sink: Sink, text: string): string {
  try {
    policy ??= (
      window as unknown as { trustedTypes: { createPolicy(name: string, rules: Policy): Policy } }
    ).trustedTypes.createPolicy('deferred-slot', passThrough);
  } catch {
    // The browser has no Trusted Types, or the page does not list this policy. Strings work unless it requires them.
    policy = passThrough;
  }
  return policy[sink](text);
}

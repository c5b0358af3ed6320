import type { SlotPlan } from '../model/plan.js';
import type { Finding } from '../model/result.js';
import type { Observation } from '../visit/observe.js';
import { endpointOf } from '../visit/traffic.js';

const COPY = 'copy node_modules/deferred-slot/dist/deferred-slot.js to that address';

function causeIn({ exchanges, errors }: Observation): { cause: string; cure: string } {
  const request = exchanges.findLast(
    ({ url, type }) => type === 'Script' && /deferred-slot[^/]*$/.test(endpointOf(url)),
  );
  if (!request) {
    const script = '<script src="/deferred-slot.js" async></script>';
    return {
      cause: 'the page does not request it',
      cure: `add ${script}, and let any Content-Security-Policy allow it`,
    };
  }
  const { url, answer } = request;
  if (!answer) return { cause: `${url} is unreachable`, cure: COPY };
  if (answer.status >= 400) return { cause: `${url} answers with status ${answer.status}`, cure: COPY };
  const thrown = errors.length ? ` ("${errors[0]}")` : '';
  return { cause: `${url} has loaded, but has not run as the loader${thrown}`, cure: COPY };
}

/** Slots that the loader has never taken up show no ad at all, so there is nothing else to compare. */
export function missingLoader(plans: SlotPlan[], asIs: Observation): Finding | undefined {
  if (!plans.length || plans.some(({ live }) => live.state)) return undefined;
  const { cause, cure } = causeIn(asIs);
  return { kind: 'loader', slot: null, problem: `no slot runs, since the loader is missing: ${cause}`, cure };
}

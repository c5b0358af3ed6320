import type { ScriptPiece } from '../source/page.js';
import type { Groups } from '../tags/groups.js';
import type { Reason, Script } from '../tags/script.js';

/** For a script that is left: the hosts to trust, or else why it would stay even then. */
export type TrustAdvice = Map<ScriptPiece, { trust?: string[]; reason?: Reason }>;

/** Each trial judges the page again, so a page with more hosts than this is advised to trust them all at once. */
const MOST_TRIALS = 12;

/**
 * Finds, for each script that is left, the hosts that would have it wrapped if they were trusted. It tries the flag
 * out, so that the advice cannot drift from the rules.
 */
export function adviseTrust(groups: Groups, groupWith: (trust: string[]) => Groups): TrustAdvice {
  const left = groups.scripts.filter(
    (script) => groups.of(script)?.reason?.code === 'needed' && script.loads !== 'own',
  );
  const hostsOf = (scripts: Script[]) => [
    ...new Set(scripts.flatMap(({ host, standing }) => (host && standing !== 'trusted' ? host : []))),
  ];
  const groupIn = (result: Groups, { index }: Script) => result.of(result.scripts[index]);
  const wrappedIn = (result: Groups) =>
    left.filter((script) => groupIn(result, script) && !groupIn(result, script)!.reason);

  const suspects = hostsOf(left);
  const trustingAll = suspects.length ? groupWith(suspects) : groups;
  const freed = wrappedIn(trustingAll);
  const advice: TrustAdvice = new Map(
    left.map((script) => [script.piece, { reason: groupIn(trustingAll, script)?.reason }]),
  );
  for (const { piece } of freed) advice.set(piece, { trust: suspects });
  for (const host of suspects.length > 1 ? hostsOf(freed).slice(0, MOST_TRIALS) : [])
    for (const { piece } of wrappedIn(groupWith([host]))) advice.set(piece, { trust: [host] });
  return advice;
}

import type { ScriptPiece } from '../source/page.js';
import type { Groups } from '../tags/groups.js';

/** Each trial judges the page again, so a page with more hosts than this is advised to trust them all at once. */
const MOST_TRIALS = 12;

/**
 * Finds, for each script that is left, the hosts that would have it wrapped if they were trusted. It tries the flag
 * out, so that the advice cannot drift from the rules.
 */
export function adviseTrust(groups: Groups, groupWith: (trust: string[]) => Groups): Map<ScriptPiece, string[]> {
  const leftIn = (result: Groups) => result.scripts.filter((script) => result.of(script)?.reason);
  const left = leftIn(groups).filter(
    (script) => groups.of(script)!.reason!.code === 'needed' && script.loads !== 'own',
  );
  const hostsOf = (scripts: typeof left) => [
    ...new Set(scripts.flatMap(({ host, standing }) => (host && standing !== 'trusted' ? host : []))),
  ];
  function wrappedWith(trust: string[]) {
    const result = groupWith(trust);
    return left.filter(({ index }) => {
      const group = result.of(result.scripts[index]);
      return group && !group.reason;
    });
  }

  const suspects = hostsOf(left);
  const freed = suspects.length ? wrappedWith(suspects) : [];
  const hosts = hostsOf(freed);
  const advice = new Map(freed.map(({ piece }) => [piece, suspects]));
  for (const host of suspects.length > 1 ? hosts.slice(0, MOST_TRIALS) : [])
    for (const { piece } of wrappedWith([host])) advice.set(piece, [host]);
  return advice;
}

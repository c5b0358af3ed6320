// Finds the inline scripts that call a tag: just after it, or elsewhere in the page.
import { rootOf } from '../code/effects.js';
import type { Groups } from './groups.js';
import { domainOf, type Hosts } from './hosts.js';
import { LIBRARY_GLOBALS, WRITES_AN_AD } from './known-scripts.js';
import * as names from './names.js';
import type { Origin, Origins } from './origins.js';
import { type Group, needed, type Script } from './script.js';

/** For each script, where the unknown names that it uses come from. */
export type Uses = Map<Script, Map<string, Origin>>;

/** Opens a group for each tag, and adds the calls to it. */
export function groupCalls(groups: Groups, origins: Origins, hosts: Hosts): Uses {
  const uses: Uses = new Map();
  /** The functions that are called right after their script. A later call to one is another unit of that tag. */
  const unitCalls = new Set<string>();
  const originOf = (script: Script, path: string) => uses.get(script)!.get(path) ?? uses.get(script)!.get(rootOf(path));

  /** Whether a script between two tags gives the second its values, as `var zone = section()` does. */
  function setsUpNextTag(script: Script): boolean {
    const next = groups.scripts[script.index + 1];
    const { settings, calls } = script.effects;
    return (
      Boolean(next?.isTag && settings.size && groups.neighbourBefore(next)) && ![...calls].some(names.namesAThirdParty)
    );
  }

  /** Whether a script does the site's own work too, which would come late in a slot. */
  function servesTheSite(script: Script, { standing, url }: Script): boolean {
    const { calls, settings, mentions } = script.effects;
    const unowned = [...calls].filter((path) => originOf(script, path) && !originOf(script, path)!.isSure);
    if (unowned.some(names.namesThePage)) return true;
    if (standing === 'trusted') return false;
    // A tag's call may wait for `$(document).ready`, but then it calls nothing else of the site's.
    const others = unowned.filter((path) => !LIBRARY_GLOBALS.has(rootOf(path)) && !originOf(script, path)!.owner);
    if ([...calls].some((path) => LIBRARY_GLOBALS.has(rootOf(path))) && (!standing || others.length)) return true;

    const isForTag = (path: string) =>
      mentions.has(path) ||
      originOf(script, path)?.owner ||
      names.isNamedAfter(path, url) ||
      names.namesASetting(path) ||
      names.namesAThirdParty(path);
    return script.index < groups.lastSiteScript && ![...settings, ...script.code!.functions.keys()].every(isForTag);
  }

  /** Whether a name's origin is good reason to take the code that uses it for a call to the owner. */
  function isEvidence(script: Script, name: string, { owner, isSure, isOnlyTested }: Origin): boolean {
    if (!owner || isOnlyTested) return false;
    if (isSure || (name.length > 1 && domainOf(owner.host).startsWith(name.toLowerCase()))) return true;
    const paths = [name, ...script.effects.calls].filter((path) => rootOf(path) === rootOf(name));
    const looksForeign = paths.some((path) => names.namesAThirdParty(path) || names.namesADrawing(path));
    return looksForeign || (owner.standing !== undefined && !script.effects.touchesPage);
  }

  const calleesOf = (script: Script) =>
    [...uses.get(script)!].flatMap(([name, origin]) =>
      isEvidence(script, name, origin) ? { name, callee: origin.owner! } : [],
    );

  function isCallTo(group: Group, script: Script): boolean {
    const { effects, code, loads, isTag } = script;
    const loader = group.scripts.findLast((member) => member.loads) ?? group.serves ?? group.tag;
    const calls = calleesOf(script).filter(({ callee }) => groups.of(callee) === group || callee === group.serves);
    const isNamed = calls.some(({ name }) => names.isNamedAfter(name, loader.url));
    // A script that loads another is a tag of its own, unless it is this one's next file or the answer to its callback.
    if (loads) return isTag && !code && (calls.length > 0 || names.areFilesOfOneWidget(loader, script));
    if (!code || servesTheSite(script, loader) || (setsUpNextTag(script) && !(isNamed && loader.standing)))
      return false;

    const isMadeByGroup = (name: string) =>
      effects.needs.has(name) && group.scripts.some((member) => member.effects.sets.has(name));
    return calls.length > 0 || (!isTag && !effects.touchesPage && [...effects.calls].map(rootOf).some(isMadeByGroup));
  }

  function draws(path: string, { owner, isSure }: Origin): boolean {
    if (WRITES_AN_AD.test(path) || unitCalls.has(path) || names.namesAnAdDrawing(path)) return true;
    // A call is parted from a tag that is not vouched for only if it draws an ad. For any other, both stay.
    return Boolean(owner && isSure) && names.namesADrawing(path) && (!groups.of(owner) || names.namesAnAdUnit(path));
  }

  /** A script that stands apart from the tags gets a slot of its own if it draws an ad or only calls a tag. */
  function judgeCall(script: Script): void {
    const { calls, touchesPage } = script.effects;
    const unknown = [...calls].filter((path) => originOf(script, path));
    const drawing = unknown.find((path) => draws(path, originOf(script, path)!));
    if (drawing) {
      const { owner } = originOf(script, drawing)!;
      script.host ??= owner?.host;
      script.standing ??= owner?.standing;
      script.reason = script.obstacle ?? hosts.ruleAgainst(script.host);
      if ((touchesPage && !owner?.standing) || servesTheSite(script, owner ?? script))
        script.reason ??= needed(`calls ${drawing}, but also works on the page`);
      // An ad is worth a slot even if its library stays, but calls that prepare other ads have to keep their order.
      const preparesToo = groups.of(owner) && unknown.some(names.namesAPreparation);
      if (!script.reason) groups.open(script).serves = preparesToo ? owner : undefined;
      return;
    }

    const onlyCalls = ({ url }: Script) =>
      !touchesPage && calls.size > 0 && [...calls].every((path) => names.namesItsVendor(path, url));
    const callee = calleesOf(script).find(
      ({ callee }) => (callee.standing || onlyCalls(callee)) && groups.of(callee) && !servesTheSite(script, callee),
    )?.callee;
    if (callee && !script.obstacle && !script.reason) {
      script.host = callee.host;
      script.standing = callee.standing;
      groups.open(script).serves = callee;
      return;
    }
    const suspect = calls.has('googletag.display')
      ? 'googletag.display'
      : unknown.find((path) => names.namesAUnit(path) && !names.namesAPreparation(path));
    if (suspect) script.reason ??= needed(`calls ${suspect}, which may write an ad, but this file does not show it`);
  }

  for (const script of groups.scripts) {
    uses.set(script, origins.of(script.effects, script));
    const before = groups.of(groups.neighbourBefore(script));
    if (before && isCallTo(before, script) && groups.join(before, script)) {
      const isUnit = (path: string) =>
        originOf(script, path)?.owner && !names.namesATracker(path) && !names.namesAPreparation(path);
      for (const path of before.tag.standing ? [] : script.effects.calls) if (isUnit(path)) unitCalls.add(path);
    } else if (script.isTag) {
      groups.open(script);
    } else if (script.code && !script.loads) {
      judgeCall(script);
    }
    for (const [name, origin] of groups.of(script) ? uses.get(script)! : [])
      if (isEvidence(script, name, origin)) origins.learn(name, origin);
    origins.pass(script);
  }
  return uses;
}

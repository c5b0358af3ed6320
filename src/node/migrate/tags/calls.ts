// Finds the inline scripts that call a tag: just after it, or elsewhere to draw one of its ads.
import { rootOf } from '../code/effects.js';
import { hostRuleAgainst } from './classify-script.js';
import type { Definers, Origin } from './definers.js';
import type { Groups } from './groups.js';
import { WRITES_AN_AD } from './known-scripts.js';
import {
  namesADrawing,
  namesAnAdDrawing,
  namesAnAdUnit,
  namesAPreparation,
  namesAThirdParty,
  namesATracker,
  namesAUnit,
  namesThePage,
} from './names.js';
import type { Group, HostRules, Script } from './script.js';

/** For each script, where the unknown globals that it reads come from. */
export type Origins = Map<Script, Map<string, Origin>>;

/** Opens a group for each tag, and adds the calls to it. */
export function groupCalls(groups: Groups, definers: Definers, rules: HostRules): Origins {
  const allOrigins: Origins = new Map();
  /** The functions that are called right after their script. A later call to one is another unit of that tag. */
  const unitCalls = new Set<string>();

  /** As `var zone = section()` does between two tags. */
  function setsUpNextTag(script: Script): boolean {
    const next = groups.scripts[script.index + 1];
    const { settings, calls } = script.effects;
    return Boolean(next?.isTag && settings.size && groups.neighbourBefore(next)) && ![...calls].some(namesAThirdParty);
  }

  function isCallTo(group: Group, script: Script, origins: Map<string, Origin>): boolean {
    const { effects } = script;
    const isFromGroup = ({ scripts }: Origin) => scripts.length === 1 && groups.of(scripts[0]) === group;
    const used = [...origins.values()].filter(isFromGroup);
    // A script that loads another is a tag of its own, unless it names this one.
    if (script.loads)
      return (
        script.isTag &&
        used.some(({ evidence }) => evidence === 'name') &&
        (!script.code || script.host === group.tag.host)
      );
    if (!script.code || effects.touchesPage || setsUpNextTag(script)) return false;

    const isMadeByGroup = (name: string) => group.scripts.some((member) => member.effects.sets.has(name));
    const callsItsObject = [...effects.calls].some(
      (path) => effects.needs.has(rootOf(path)) && isMadeByGroup(rootOf(path)),
    );
    const callsThePage = [...effects.calls].some(
      (path) => namesThePage(path) && !origins.get(rootOf(path))?.scripts.length && !isMadeByGroup(rootOf(path)),
    );
    return (
      !callsThePage &&
      (used.length ? used.every(({ evidence }) => evidence !== 'doubt') : callsItsObject && !script.isTag)
    );
  }

  function draws(path: string, origin: Origin | undefined): boolean {
    if (WRITES_AN_AD.test(path) || unitCalls.has(path) || namesAnAdDrawing(path)) return true;
    const definer = origin?.evidence === 'doubt' ? undefined : origin?.scripts.at(-1);
    // Only an ad's own call is parted from a script that would go into a slot. For any other, both stay.
    return definer?.loads === 'third party' && namesADrawing(path) && (!groups.of(definer) || namesAnAdUnit(path));
  }

  /** A call to a function that this file does not show. */
  function judgeUnknownCall(script: Script, origins: Map<string, Origin>): void {
    const { calls, touchesPage } = script.effects;
    const unknown = [...calls].filter((path) => definers.isUnknown(rootOf(path)));
    const drawing = unknown.find((path) => draws(path, origins.get(rootOf(path))));
    if (!drawing) {
      const isSyncGpt = calls.has('googletag.display') && !calls.has('googletag.push');
      const suspect = isSyncGpt
        ? 'googletag.display'
        : unknown.find((path) => namesAUnit(path) && !namesAPreparation(path));
      if (suspect) script.reason ??= `calls ${suspect}, which may write an ad, but this file does not show it`;
      return;
    }

    const definer = origins.get(rootOf(drawing))?.scripts.at(-1);
    const isBesideLeftDefiner = definer?.reason && !definer.obstacle && definer === groups.neighbourBefore(script);
    script.host ??= definer?.host;
    script.reason = script.obstacle ?? hostRuleAgainst(script.host, rules);
    if (touchesPage || unknown.some(namesThePage)) script.reason ??= `calls ${drawing}, but also works on the page`;
    if (isBesideLeftDefiner && definer.loads !== 'site')
      script.reason ??= 'belongs to the script before it, which stays';
    if (!script.reason) groups.open(script);
  }

  for (const script of groups.scripts) {
    const origins = definers.of(script);
    allOrigins.set(script, origins);
    const before = groups.of(groups.neighbourBefore(script));

    if (before && isCallTo(before, script, origins) && groups.join(before, script)) {
      for (const path of script.effects.calls)
        if (origins.has(rootOf(path)) && !namesATracker(path) && !namesAPreparation(path)) unitCalls.add(path);
    } else if (script.isTag) {
      groups.open(script);
    } else if (script.code && !script.loads) {
      judgeUnknownCall(script, origins);
    }
    definers.pass(script);
  }
  return allOrigins;
}

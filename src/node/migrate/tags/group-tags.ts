import type { Effects } from '../code/effects.js';
import { PageFunctions } from '../code/page-functions.js';
import type { Page } from '../source/page.js';
import { groupCalls } from './calls.js';
import { classifyScripts } from './classify-script.js';
import { Definers } from './definers.js';
import { Dependencies } from './dependencies.js';
import { Groups } from './groups.js';
import { isOn } from './known-scripts.js';
import { looksLikeAPackage, namesAThirdParty } from './names.js';
import { touchesPrintedCode } from './printed-scripts.js';
import type { Group, HostRules, Script } from './script.js';
import { groupSetUps } from './set-ups.js';
import { resourcesIn } from './written-markup.js';

/** A function that a tag's script defines beside its write, and that has nothing to do with it. */
function spareFunctionOf({ code, effects }: Script, functions: PageFunctions): string | undefined {
  const isSpare = ([name, body]: [string, Effects]) =>
    !functions.isReached(body) && !namesAThirdParty(name) && !effects.text.includes(name);
  return [...(code?.functions ?? [])].find(isSpare)?.[0];
}

/** Sorts a page's scripts into tags, each with its set-up and its calls, and finds those that have to stay. */
export function groupTags(page: Page, rules: HostRules, objectionTo: (group: Group) => string | undefined): Groups {
  const functions = new PageFunctions();
  const groups = new Groups(page, classifyScripts(page, rules, functions));
  const definers = new Definers(groups);
  const origins = groupCalls(groups, definers, rules);
  groupSetUps(groups, definers);

  const wanted = [...(rules.include ?? []), ...(rules.trust ?? [])];
  const lastSiteScript = groups.scripts.findLastIndex(({ loads }) => loads === 'site');
  for (const group of groups.all) {
    const { tag, scripts } = group;
    const mayServeTheSite = scripts.length === 1 && tag.index < lastSiteScript && !isOn(tag.host, wanted);
    const source = page.source.slice(group.start, group.end);
    if (rules.leave?.some((text) => source.includes(text))) group.reason ??= 'excluded';
    if (mayServeTheSite && looksLikeAPackage(tag.url))
      group.reason ??= "may be a library that the site's own script after it needs";
    const spare = lastSiteScript < 0 ? undefined : spareFunctionOf(tag, functions);
    if (spare) group.reason ??= `also defines ${spare}, which the site's own scripts may call`;
    if (touchesPrintedCode(group, page)) group.reason ??= 'server code beside it prints a script that may belong to it';
    if (tag.piece.slot === undefined) group.reason ??= objectionTo(group);
  }
  new Dependencies(groups, definers, origins).settle(functions);

  for (const script of groups.scripts) {
    for (const [name, effects] of script.code?.functions ?? []) {
      if (effects.writes && !functions.isReached(effects) && resourcesIn(effects.text, '').length)
        script.reason ??= `defines ${name}, which writes a tag, but no script in this file calls it`;
    }
  }
  return groups;
}

import type { Effects } from '../code/effects.js';
import { PageFunctions } from '../code/page-functions.js';
import type { Page } from '../source/page.js';
import { groupCalls } from './calls.js';
import { classifyScripts } from './classify-script.js';
import { Dependencies } from './dependencies.js';
import { Groups } from './groups.js';
import { Hosts } from './hosts.js';
import { categoryOf } from './known-scripts.js';
import { looksLikeAKit, looksLikeAPackage, namesAnAd, namesAThirdParty, withoutQuery } from './names.js';
import { Origins } from './origins.js';
import { touchesPrintedCode } from './printed-scripts.js';
import { type Group, type HostRules, needed, type Script } from './script.js';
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
  const hosts = new Hosts(page, rules);
  const groups = new Groups(page, classifyScripts(page, hosts, functions));
  const origins = new Origins(groups);
  const uses = groupCalls(groups, origins, hosts);
  groupSetUps(groups, origins);

  const lastLibrary = groups.scripts.findLastIndex(({ loads }) => loads === 'own' || loads === 'library');
  const lastOwnAdCode = groups.scripts.findLastIndex(
    ({ loads, url = '' }) => loads === 'own' && namesAnAd(withoutQuery(url)),
  );
  const calledFrom = (scripts: Script[]) =>
    new Set(
      scripts.flatMap((script) =>
        [...uses.get(script)!.values()].map(({ owner, isSure }) => isSure && groups.of(owner)),
      ),
    );
  const called = calledFrom(groups.scripts);
  const calledInBody = calledFrom(groups.scripts.filter((script) => !script.piece.isInHead && groups.of(script)));

  /** Why code that this file does not show may need the tag. */
  function doubtAbout(group: Group): string | undefined {
    const { tag } = group;
    if (tag.standing === 'trusted' || group.serves) return undefined;
    if (tag.piece.isInHead && !tag.standing) return 'in the head, and its host is not known for ads or analytics';
    if (tag.piece.isInHead && !page.isWhole) return 'in the head of a template, whose other files may use it';
    const isAdLibrary = tag.piece.isInHead && categoryOf(tag.host) === 'ad';
    if (isAdLibrary && tag.index < lastOwnAdCode) return "the site's own ad script after it may use it";
    const looksLikeALibrary = looksLikeAKit(tag.url) || (!tag.standing && looksLikeAPackage(tag.url));
    const isForThisPage = tag.piece.isInHead ? isAdLibrary && calledInBody.has(group) : called.has(group);
    const isForLaterScript = tag.index < lastLibrary && !isForThisPage;
    if (tag.loads && looksLikeALibrary && isForLaterScript && !rules.include?.length)
      return 'may be a library that a later script needs';
    const spare = groups.lastSiteScript < 0 ? undefined : spareFunctionOf(tag, functions);
    return spare && `also defines ${spare}, which the site's own scripts may call`;
  }

  for (const group of groups.all) {
    const source = page.source.slice(group.start, group.end);
    if (rules.leave?.some((text) => source.includes(text))) group.reason = { code: 'excluded', text: 'excluded' };
    if (touchesPrintedCode(group, page))
      group.reason ??= needed('server code beside it prints a script that may belong to it');
    if (group.tag.piece.slot !== undefined) continue;
    const objection = objectionTo(group);
    if (objection) group.reason ??= { code: 'no-place', text: objection };
    const doubt = doubtAbout(group);
    if (doubt) group.reason ??= needed(doubt);
  }
  new Dependencies(groups, origins, uses).settle(functions);

  for (const script of groups.scripts) {
    for (const [name, effects] of script.code?.functions ?? []) {
      if (effects.writes && !functions.isReached(effects) && resourcesIn(effects.text, '').length)
        script.reason ??= needed(`defines ${name}, which writes a tag, but no script in this file calls it`);
    }
  }
  return groups;
}

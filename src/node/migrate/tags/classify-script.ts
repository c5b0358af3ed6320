import { analyseCode } from '../code/analyse-code.js';
import { type Effects, noEffects } from '../code/effects.js';
import type { PageFunctions } from '../code/page-functions.js';
import { checkHeap } from '../source/check-heap.js';
import type { Page, ScriptPiece } from '../source/page.js';
import { MASK } from '../source/ranges.js';
import {
  CONSENT_CODE,
  CONSENT_HOSTS,
  CONSENT_PATH,
  isOn,
  LIBRARY_HOSTS,
  LIBRARY_PATH,
  SITE_FILE,
  SITE_PATH,
  WRITES_AN_AD,
} from './known-scripts.js';
import { namesAnAd, withoutQuery } from './names.js';
import { obstacleOf } from './obstacles.js';
import type { HostRules, Script } from './script.js';
import { hostOf, isUnbalanced, resourcesIn } from './written-markup.js';

const JAVASCRIPT = /^(|module|(text|application)\/(x-)?(java|ecma|j)script[\d.]*)$/;
const LIBRARY_FALLBACK = /^\W*(window\.)?[\w$.]+\s*\|\|\s*document\.write/;
const SCRIPTS_PER_HEAP_CHECK = 500;
const LONGEST_VALUE_FOLLOWED = 2000;

const REASONS = {
  site: "the site's own script",
  library: 'a library that the page may need',
  'consent manager': 'a consent manager',
};

export function hostRuleAgainst(
  host: string | undefined,
  { include = [], exclude = [] }: HostRules,
): string | undefined {
  if (isOn(host, exclude)) return 'excluded';
  return include.length && !isOn(host, include) ? 'not among the included hosts' : undefined;
}

/** The hosts that the page names as its own, and those that serve its style sheets. */
function hostsOf({ links }: Page): { own: string[]; styles: Set<string | undefined> } {
  const relation = (link: Map<string, string>) =>
    (link.get('rel') ?? link.get('property') ?? link.get('element')!).toLowerCase();
  const hosts = (kind: RegExp) =>
    links
      .filter((link) => kind.test(relation(link)))
      .flatMap((link) => hostOf(link.get('href') ?? link.get('content')) ?? []);
  const own = new Set(hosts(/^(base|canonical|og:url)$/).map((host) => host.replace(/^www\./, '')));
  return { own: [...own], styles: new Set(hosts(/^stylesheet$/)) };
}

/** A script's address may name the function that its answer calls. */
function callbackEffects(url: string): Effects {
  const effects = noEffects();
  const callback = /[?&;](?:callback|jsonp|jsoncallback)=([a-z_$][\w$]*)/i.exec(url)?.[1];
  return callback ? { ...effects, reads: new Set([callback]), needs: new Set([callback]) } : effects;
}

/** Judges each script by itself and by the functions that earlier ones define. */
export function classifyScripts(page: Page, rules: HostRules, functions: PageFunctions): Script[] {
  const hosts = hostsOf(page);
  /** For each global, the strings of the script that last set it. */
  const stringsBehind = new Map<string, string>();

  function ownerOf(url: string | undefined): NonNullable<Script['loads']> {
    if (url === undefined) return 'third party';
    const host = hostOf(url);
    const path = withoutQuery(url);
    const isWanted = isOn(host, rules.include ?? []);
    if (CONSENT_PATH.test(path) || isOn(host, CONSENT_HOSTS)) return 'consent manager';
    if (LIBRARY_PATH.test(path) || (isOn(host, LIBRARY_HOSTS) && !isWanted)) return 'library';
    const isSites = isOn(host, hosts.own) || SITE_PATH.test(path) || (hosts.styles.has(host) && SITE_FILE.test(path));
    return !host || (isSites && !isWanted) ? 'site' : 'third party';
  }

  function judgeExternal(script: Script, src: string): Partial<Script> {
    const { attributes } = script.piece;
    const facts = { url: src, host: hostOf(src), effects: callbackEffects(src) };
    const owner = ownerOf(src);
    if (attributes.has('async') || attributes.has('defer') || attributes.get('type') === 'module')
      return {
        ...facts,
        reason: owner === 'third party' || owner === 'site' ? 'does not block the parser' : REASONS[owner],
      };
    if (owner === 'site' && !facts.host && /^[^?]*?(\f|\{|<|^@)/.test(src))
      return { ...facts, loads: owner, reason: 'its host comes from a server template' };
    // Ads change all the time, so a file that is pinned by its hash is not one.
    const loads = owner === 'third party' && attributes.has('integrity') ? 'library' : owner;
    return {
      ...facts,
      loads,
      reason: loads === 'third party' ? undefined : REASONS[loads],
      isTag: loads === 'third party',
    };
  }

  function judgeWrites({ effects, piece, code }: Script): Partial<Script> {
    const values = new Set([...effects.reads].slice(0, 20).map((name) => stringsBehind.get(name)));
    const resources = resourcesIn(effects.text, [...values].join(MASK));
    const scripts = resources.filter(({ element }) => element === 'script');
    const main = scripts.find(({ url }) => ownerOf(url) !== 'third party') ?? scripts[0];
    if (main) {
      const isOnThisHost = !hostOf(main.url) && /\blocation\.host/.test(piece.text) && !/[?&]\w+=/.test(effects.text);
      const loads = isOnThisHost ? 'site' : ownerOf(main.url);
      const facts = { url: main.url, host: hostOf(main.url) };
      if (loads !== 'third party') return { ...facts, loads, reason: REASONS[loads] };
      if (main.url && LIBRARY_FALLBACK.test(piece.text))
        return { ...facts, loads: 'library', reason: 'the fallback for a library' };
      return { ...facts, loads, isTag: true };
    }

    const foreign = resources.find(({ url, element }) => (url ? ownerOf(url) !== 'site' : element !== 'img'));
    if (foreign) return { url: foreign.url, host: hostOf(foreign.url), isTag: true };
    const callsForAnAd =
      !code!.own.writes && [...effects.calls].some((path) => namesAnAd(path) || WRITES_AN_AD.test(path));
    return callsForAnAd ? { isTag: true } : { reason: "the site's own write, which names no other host" };
  }

  function judgeInline(script: Script): Partial<Script> {
    const { text, attributes } = script.piece;
    const code = analyseCode(text);
    functions.add(code);
    for (const name of code.own.sets) stringsBehind.set(name, code.own.text.slice(0, LONGEST_VALUE_FOLLOWED));
    const facts = { code, effects: functions.follow(code.own) };
    const stays = (obstacle: string) => ({ ...facts, obstacle, reason: obstacle });

    if (CONSENT_CODE.test(text)) return stays(REASONS['consent manager']);
    if (code.isUnreadable) return stays('its code is nested too deep to be read');
    if ([...attributes.keys()].some((name) => name.endsWith(':src')))
      return { ...stays('its address comes from a server template'), loads: 'site' };
    if (!facts.effects.writes) return facts;
    const judged = { ...facts, ...judgeWrites({ ...script, ...facts }) };
    return isUnbalanced(facts.effects.text) ? { ...judged, ...stays('writes only one end of an element') } : judged;
  }

  function classify(piece: ScriptPiece, index: number): Script {
    if (index % SCRIPTS_PER_HEAP_CHECK === 0) checkHeap();
    const script: Script = { piece, index, effects: noEffects(), isTag: false };
    const { attributes } = piece;
    const type = attributes.get('type')?.trim().toLowerCase() ?? '';
    if (!JAVASCRIPT.test(type) || /vbs/i.test(attributes.get('language') ?? ''))
      return { ...script, obstacle: 'a data block', reason: 'a data block' };

    const src = attributes.get('src');
    Object.assign(script, src === undefined ? judgeInline(script) : judgeExternal(script, src));
    script.obstacle ??= obstacleOf(piece, page);
    if (script.isTag) script.reason = script.obstacle ?? hostRuleAgainst(script.host, rules);
    if (script.reason) script.isTag = false;
    return script;
  }

  return page.scripts.map(classify);
}

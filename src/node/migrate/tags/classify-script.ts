import { analyseCode, type CodeFacts } from '../code/analyse-code.js';
import { type Effects, noEffects } from '../code/effects.js';
import type { PageFunctions } from '../code/page-functions.js';
import { checkHeap } from '../source/check-heap.js';
import type { Page, ScriptPiece } from '../source/page.js';
import { MASK } from '../source/ranges.js';
import type { Hosts } from './hosts.js';
import { CONSENT_CODE, WRITES_AN_AD } from './known-scripts.js';
import { namesAnAd } from './names.js';
import { obstacleOf } from './obstacles.js';
import type { Party, Reason, Script } from './script.js';
import { hostOf, isUnbalanced, resourcesIn } from './written-markup.js';

const JAVASCRIPT = /^(|module|(text|application)\/(x-)?(java|ecma|j)script[\d.]*)$/;
const LIBRARY_FALLBACK = /^\W*(window\.)?[\w$.]+\s*\|\|\s*document\.write/;
const SCRIPTS_PER_HEAP_CHECK = 500;
const LONGEST_VALUE_FOLLOWED = 2000;

/** A page is judged again for each flag that may be advised, and parsing its code is the slow part. */
const analysed = new WeakMap<ScriptPiece, CodeFacts>();

const PARTIES = {
  own: "the site's own script",
  library: 'a library that the page may need',
  'runs-first': 'a consent manager, an experiment or a font, which has to run first',
};

/** The facts of a script that has the parser wait for a file of this party. */
const loading = (loads: Party): Partial<Script> =>
  loads === 'third party' ? { loads, isTag: true } : { loads, reason: { code: loads, text: PARTIES[loads] } };
const staying = (code: Reason['code'], text: string) => ({ obstacle: { code, text }, reason: { code, text } });

/** A script's address may name the function that its answer calls. */
function callbackEffects(url: string): Effects {
  const effects = noEffects();
  const callback = /[?&;](?:callback|jsonp|jsoncallback)=([a-z_$][\w$]*)/i.exec(url)?.[1];
  return callback ? { ...effects, reads: new Set([callback]), needs: new Set([callback]) } : effects;
}

/** Judges each script by itself and by the functions that earlier ones define. */
export function classifyScripts(page: Page, hosts: Hosts, functions: PageFunctions): Script[] {
  /** For each global, the strings of the script that last set it. */
  const stringsBehind = new Map<string, string>();

  function judgeExternal({ piece: { attributes } }: Script, src: string): Partial<Script> {
    const facts = { url: src, host: hostOf(src), effects: callbackEffects(src) };
    const party = hosts.partyOf(src, { isLinked: true });
    if (attributes.has('async') || attributes.has('defer') || attributes.get('type') === 'module')
      return { ...facts, reason: { code: 'not-blocking', text: 'does not block the parser' } };
    if (party === 'own' && !facts.host && /^[^?]*?(\f|\{|<|^@)/.test(src))
      return { ...facts, loads: party, reason: { code: 'own', text: 'its host comes from a server template' } };
    // Ads change all the time, so a file that is pinned by its hash is not one.
    return { ...facts, ...loading(party === 'third party' && attributes.has('integrity') ? 'library' : party) };
  }

  function judgeWrites({ effects, piece, code }: Script): Partial<Script> {
    const values = new Set([...effects.reads].slice(0, 20).map((name) => stringsBehind.get(name)));
    const resources = resourcesIn(effects.text, [...values].join(MASK));
    const scripts = resources.filter(({ element }) => element === 'script');
    const main = scripts.find(({ url }) => hosts.partyOf(url) !== 'third party') ?? scripts[0];
    if (main) {
      const isOnThisHost = !hostOf(main.url) && /\blocation\.host/.test(piece.text) && !/[?&]\w+=/.test(effects.text);
      const party = isOnThisHost ? 'own' : hosts.partyOf(main.url);
      const facts = { url: main.url, host: hostOf(main.url) };
      if (party === 'third party' && main.url && LIBRARY_FALLBACK.test(piece.text))
        return { ...facts, loads: 'library', reason: { code: 'library', text: 'the fallback for a library' } };
      return { ...facts, ...loading(party) };
    }

    const foreign = resources.find(({ url, element }) => (url ? hosts.partyOf(url) !== 'own' : element !== 'img'));
    if (foreign) return { url: foreign.url, host: hostOf(foreign.url), isTag: true };
    if ([...effects.calls].some((path) => namesAnAd(path) || WRITES_AN_AD.test(path))) return { isTag: true };
    const [helper] = code!.own.writes ? code!.own.calls : [];
    const text = helper
      ? `the site's own write, unless ${helper} returns a tag`
      : "the site's own write, which names no other host";
    return { reason: { code: 'own', text } };
  }

  function judgeInline(script: Script): Partial<Script> {
    const { text, attributes } = script.piece;
    const code = analysed.get(script.piece) ?? analyseCode(text);
    analysed.set(script.piece, code);
    functions.add(code);
    for (const name of code.own.sets) stringsBehind.set(name, code.own.text.slice(0, LONGEST_VALUE_FOLLOWED));
    const facts = { code, effects: functions.follow(code.own) };

    if (CONSENT_CODE.test(text)) return { ...facts, ...staying('runs-first', 'a consent manager') };
    if (code.isUnreadable) return { ...facts, ...staying('no-place', 'its code is nested too deep to be read') };
    if ([...attributes.keys()].some((name) => name.endsWith(':src')))
      return { ...facts, ...staying('own', 'its address comes from a server template'), loads: 'own' };
    if (!facts.effects.writes) return facts;
    const judged = { ...facts, ...judgeWrites({ ...script, ...facts }) };
    if (!isUnbalanced(facts.effects.text)) return judged;
    return { ...judged, ...staying('no-place', 'writes only one end of an element') };
  }

  function classify(piece: ScriptPiece, index: number): Script {
    if (index % SCRIPTS_PER_HEAP_CHECK === 0) checkHeap();
    const script: Script = { piece, index, effects: noEffects(), isTag: false };
    const { attributes } = piece;
    const type = attributes.get('type')?.trim().toLowerCase() ?? '';
    if (!JAVASCRIPT.test(type) || /vbs/i.test(attributes.get('language') ?? ''))
      return { ...script, ...staying('not-blocking', 'a data block') };

    const src = attributes.get('src');
    Object.assign(script, src === undefined ? judgeInline(script) : judgeExternal(script, src));
    const obstacle = obstacleOf(piece, page);
    if (obstacle) script.obstacle ??= { code: 'no-place', text: obstacle };
    script.standing = hosts.standingOf(script);
    if (script.isTag) script.reason = script.obstacle ?? hosts.ruleAgainst(script.host);
    if (script.reason) script.isTag = false;
    return script;
  }

  return page.scripts.map(classify);
}

import { rootOf } from '../code/effects.js';
import type { Groups } from '../tags/groups.js';
import { LIBRARY_GLOBALS } from '../tags/known-scripts.js';
import { findPrintedScripts } from '../tags/printed-scripts.js';
import type { Reason, Script } from '../tags/script.js';
import { hostOf } from '../tags/written-markup.js';
import type { Slot } from './slots.js';
import type { TrustAdvice } from './trust-advice.js';

/** A tag that is left in `doubt` is one that `trust` would wrap. */
export type FindingCode = 'wrapped' | 'doubt' | 'printed' | Reason['code'];

export interface Finding {
  line: number;
  wrapped: boolean;
  code: FindingCode;
  /** The host that the script loads from, or that defines the function which it calls. */
  host?: string;
  /** The parser still waits for a script from `host`, which is not the site's own. */
  blocks: boolean;
  /** For a wrapped tag, a text that `--leave` finds it by. */
  mark?: string;
  /** For a wrapped tag, whether it stands in the head. */
  isInHead?: boolean;
  /** For a tag that is left in doubt, the hosts that have to be trusted. */
  trust?: string[];
  /** Why it was left. */
  reason?: string;
  /** The script's address, or the function that it calls. */
  script: string;
  /** Which script, and for one that was left, why. */
  text: string;
}

/** A page's bytes are not fit for a terminal as they are. */
const printable = (text: string) => text.replace(/[^ -~]+/g, '…').slice(0, 300);
const LONGEST_ADDRESS = 100;

function addressOf(url: string): string {
  const address = url.trim().split(/\?|#(?!\{)/, 1)[0]!;
  return address.length > LONGEST_ADDRESS ? `${address.slice(0, LONGEST_ADDRESS)}…` : address;
}

function describe({ url, code }: Script): string {
  const calls = [...(code?.own.calls ?? [])];
  // A call that waits in `$(…)` is better known by its own name.
  const call = calls.find((path) => !LIBRARY_GLOBALS.has(rootOf(path))) ?? calls[0];
  if (code && call && !code.own.writes) return `call to ${call}`;
  if (url) return addressOf(url);
  return code?.own.writes ? 'inline document.write' : 'inline script';
}

/** The address as the source spells it, or else the first line of the code. */
function markOf({ url = '', piece }: Script, source: string): string {
  const text = source.slice(piece.start, piece.end);
  const address = /\w[\w.-]*(?::\d+)?\/[\w/.-]*|\w[\w.-]*\.\w+/.exec(url)?.[0];
  if (address && text.includes(address)) return address;
  return /[\w$][ -~]{0,60}/.exec(piece.text)?.[0].trim() ?? text;
}

/** The other hosts whose scripts can still freeze the page. */
export const blockingHosts = (findings: Finding[]) => [
  ...new Set(findings.flatMap(({ blocks, host }) => (blocks && host ? host : []))),
];

/** What was done with each script that is or may be a tag, in the page's order. */
export function listFindings(groups: Groups, slots: Slot[], advice: TrustAdvice): Finding[] {
  const { page } = groups;
  const left = groups.scripts.flatMap((script): Finding[] => {
    const { piece, host, loads } = script;
    const group = groups.of(script);
    const firstReason = group
      ? (group.tag === script || (loads && host !== group.tag.host)) && group.reason
      : script.reason;
    if (!firstReason || piece.slot !== undefined) return [];
    const { trust, reason = firstReason } = advice.get(piece) ?? {};
    const text = printable(`${describe(script)}: ${reason.text}`);
    const blocks = host !== undefined && loads !== undefined && loads !== 'own';
    const code = trust ? 'doubt' : reason.code;
    return [
      {
        line: page.lineOf(piece.start),
        wrapped: false,
        code,
        host,
        blocks,
        trust,
        script: printable(describe(script)),
        reason: printable(reason.text),
        text,
      },
    ];
  });
  const printed = findPrintedScripts(page).map(({ position, url }): Finding => {
    const reason = 'printed by server code, so wrap it there by hand';
    const script = url ? printable(addressOf(url)) : 'a script';
    const text = `${script}: ${reason}`;
    return {
      line: page.lineOf(position),
      wrapped: false,
      code: 'printed',
      host: hostOf(url),
      blocks: url !== undefined,
      script,
      reason,
      text,
    };
  });
  // A template engine's namespace shows that the reader gets HTML. In a document that is parsed as XML no slot can run.
  const caveat =
    page.language === 'xml' && !/\sxmlns:(?!og|fb|xlink|svg)/.test(page.source)
      ? ' (serve this page as text/html, not as XML)'
      : '';
  const wrapped = slots.map(({ group: { tag }, attributes }): Finding => ({
    line: page.lineOf(tag.piece.start),
    wrapped: true,
    code: 'wrapped',
    host: tag.host,
    blocks: false,
    script: printable(describe(tag)),
    mark: markOf(tag, page.source),
    isInHead: tag.piece.isInHead,
    text: printable(describe(tag) + (tag.piece.isInHead ? ' in the head' : '') + attributes + caveat),
  }));
  return [...wrapped, ...left, ...printed].sort((a, b) => a.line - b.line);
}

import type { Groups } from '../tags/groups.js';
import { findPrintedScripts } from '../tags/printed-scripts.js';
import type { Script } from '../tags/script.js';
import type { Slot } from './slots.js';

export type FindingCode =
  | 'wrapped'
  | 'excluded'
  | 'own'
  | 'library'
  | 'runs-first'
  | 'not-blocking'
  | 'no-place'
  | 'needed'
  | 'doubt'
  | 'printed';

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
  /** Which script, and for one that was left, why. */
  text: string;
}

/** A page's bytes are not fit for a terminal as they are. */
const printable = (text: string) => text.replace(/[^ -~]+/g, '…').slice(0, 300);
const addressOf = (url: string) => url.trim().split('?', 1)[0]!.slice(0, 100);

function describe({ url, code }: Script): string {
  const [call] = code?.own.calls ?? [];
  if (code && call && !code.own.writes) return `call to ${call}`;
  if (url) return addressOf(url);
  return code?.own.writes ? 'inline document.write' : 'inline script';
}

function codeOf({ obstacle, loads, url, code }: Script): FindingCode {
  if (loads === 'consent manager') return 'runs-first';
  if (loads === 'site') return 'own';
  if (loads === 'library') return 'library';
  if (url && !loads && !code) return 'not-blocking';
  return obstacle ? 'no-place' : 'needed';
}

/** The address as the source spells it, or else the first line of the code. */
function markOf({ url = '', piece }: Script, source: string): string {
  const text = source.slice(piece.start, piece.end);
  const address = /[\w.-]+\.[\w/.-]+/.exec(url)?.[0];
  if (address && text.includes(address)) return address;
  return /[\w$][ -~]{0,60}/.exec(piece.text)?.[0].trim() ?? text;
}

/** The other hosts whose scripts can still freeze the page. */
export const blockingHosts = (findings: Finding[]) => [
  ...new Set(findings.flatMap(({ blocks, host }) => (blocks && host ? host : []))),
];

/** What was done with each script that is or may be a tag, in the page's order. */
export function listFindings(groups: Groups, slots: Slot[]): Finding[] {
  const { page } = groups;
  const finding = (position: number, code: FindingCode, text: string, script?: Script): Finding => ({
    line: page.lineOf(position),
    wrapped: code === 'wrapped',
    code,
    host: script?.host,
    blocks: code !== 'wrapped' && script?.loads !== undefined && script.loads !== 'site',
    mark: code === 'wrapped' ? markOf(script!, page.source) : undefined,
    text: printable(text),
  });
  const left = groups.scripts.flatMap((script) => {
    const group = groups.of(script);
    const reason = group ? group.tag === script && group.reason : script.reason;
    return reason && script.piece.slot === undefined
      ? finding(script.piece.start, codeOf(script), `${describe(script)}: ${reason}`, script)
      : [];
  });
  const printed = findPrintedScripts(page).map(({ position, url }) =>
    finding(
      position,
      'printed',
      `${url ? addressOf(url) : 'a script'}: printed by server code, so wrap it there by hand`,
    ),
  );
  // A template engine's namespace shows that the reader gets HTML. In a document that is parsed as XML no slot can run.
  const caveat =
    page.language === 'xml' && !/\sxmlns:(?!og|fb|xlink|svg)/.test(page.source)
      ? ' (serve this page as text/html, not as XML)'
      : '';
  const wrapped = slots.map(({ group: { tag }, attributes }) =>
    finding(tag.piece.start, 'wrapped', describe(tag) + attributes + caveat, tag),
  );
  return [...wrapped, ...left, ...printed].sort((a, b) => a.line - b.line);
}

import type { Groups } from '../tags/groups.js';
import { findPrintedScripts } from '../tags/printed-scripts.js';
import type { Script } from '../tags/script.js';
import type { Slot } from './slots.js';

export interface Finding {
  line: number;
  wrapped: boolean;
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

/** What was done with each script that is or may be a tag, in the page's order. */
export function listFindings(groups: Groups, slots: Slot[]): Finding[] {
  const { page } = groups;
  const finding = (position: number, wrapped: boolean, text: string) => ({
    line: page.lineOf(position),
    wrapped,
    text: printable(text),
  });
  const left = groups.scripts.flatMap((script) => {
    const group = groups.of(script);
    const reason = group ? group.tag === script && group.reason : script.reason;
    return reason && script.piece.slot === undefined
      ? finding(script.piece.start, false, `${describe(script)}: ${reason}`)
      : [];
  });
  const printed = findPrintedScripts(page).map(({ position, url }) =>
    finding(position, false, `${url ? addressOf(url) : 'a script'}: printed by server code, so wrap it there by hand`),
  );
  // A template engine's namespace shows that the reader gets HTML. In a document that is parsed as XML no slot can run.
  const caveat =
    page.language === 'xml' && !/\sxmlns:(?!og|fb|xlink|svg)/.test(page.source)
      ? ' (serve this page as text/html, not as XML)'
      : '';
  const wrapped = slots.map(({ group: { tag }, attributes }) =>
    finding(tag.piece.start, true, describe(tag) + attributes + caveat),
  );
  return [...wrapped, ...left, ...printed].sort((a, b) => a.line - b.line);
}

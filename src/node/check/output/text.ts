import type { PageResult, SlotResult } from '../model/result.js';

const HEADLINES = { same: 'same as inline', different: 'differs from inline', 'not checked': 'not checked' };

/** A page, a redirect or an error may quote an address with a login in it. */
export const withoutPasswords = (text: string) => text.replace(/(\/\/[^\s/:@]*):[^\s/]*@/g, '$1:***@');

/** A page's text must not move the cursor, or start a line that looks like one of the command's own. */
export const printable = (line: string) =>
  withoutPasswords(line).replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, ' ');

export const jsonText = (value: object) =>
  JSON.stringify(value, (_, part: unknown) => (typeof part === 'string' ? withoutPasswords(part) : part), 2);

export const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;
export const milliseconds = (time: number | null) => (time === null ? 'none' : `${time} ms`);

export function headline({ verdict, reason, slots }: PageResult): string {
  if (reason) return `${HEADLINES[verdict]}: ${reason}`;
  const skipped = slots.filter((slot) => slot.verdict === 'not checked').length;
  return `${HEADLINES[verdict]} (${counted(slots.length, 'slot')}${skipped ? `, ${skipped} not checked` : ''})`;
}

function slotLine({ label, verdict, notes }: SlotResult): string[] {
  return notes.length ? [`${label}: ${verdict === 'not checked' ? 'not checked: ' : ''}${notes.join('; ')}`] : [];
}

/** The hosts that can still freeze a page. These do not change its verdict. */
export function freezeNotes({ blocking, blockingStylesheets }: PageResult): string[] {
  const note = (hosts: string[], cause: string) =>
    hosts.length ? [`${hosts.join(', ')} can still freeze the page: ${cause}`] : [];
  return [
    ...note(blocking, 'the parser waits for a script that is in no slot'),
    ...note(blockingStylesheets, 'nothing is painted until a stylesheet has come'),
  ];
}

/** What the terminal shows for one page. */
export function pageText(page: PageResult): string {
  const { url, file, findings, slots, warnings, times } = page;
  const both = (name: 'firstPaint' | 'firstAd') =>
    `${milliseconds(times!.asIs[name])} (inline ${milliseconds(times!.unwrapped[name])})`;
  const details = [
    ...findings.flatMap(({ problem, cure }) => [`✗ ${problem}`, `  cure: ${cure}`]),
    ...(findings[0]?.kind === 'loader' ? [] : slots.flatMap(slotLine)),
    ...warnings.map((warning) => `warning: ${warning}`),
    ...(times ? [`first paint ${both('firstPaint')}, first ad ${both('firstAd')}`] : []),
    ...freezeNotes(page),
  ];
  return [`${file ?? url}: ${headline(page)}`, ...details.map((line) => `  ${line}`)].map(printable).join('\n');
}

export function totals(pages: PageResult[]): string {
  const count = (verdict: PageResult['verdict']) => pages.filter((page) => page.verdict === verdict).length;
  const parts = [`${count('same')} same`, `${count('different')} different`, `${count('not checked')} not checked`];
  return `${counted(pages.length, 'page')}: ${parts.join(', ')}`;
}

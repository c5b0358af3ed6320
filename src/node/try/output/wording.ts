// The sentences that the terminal and the report share.
import { counted, milliseconds } from '../../check/output/text.js';
import type { Freeze, TagResult, TriedPage, TryResult } from '../model/result.js';
import { PLACEHOLDER } from './migrate-command.js';

export function headline({ verdict, reason, deferred, left }: TriedPage): string {
  if (verdict === 'not checked') return `could not tell: ${reason}`;
  if (!deferred.length) return left.length ? 'none of its tags can be deferred' : 'it has no tag to defer';
  return `${counted(deferred.length, 'tag')} can be deferred, and the page stays the same as inline`;
}

/** Each script once, with all its lines, since a page may call one ad library dozens of times. */
export function byScript(tags: TagResult[]): { lines: string; script: string }[] {
  return [...new Set(tags.map(({ script }) => script))].map((script) => {
    const lines = [...new Set(tags.filter((tag) => tag.script === script).map(({ line }) => line))];
    return { lines: `${lines.length > 1 ? 'lines' : 'line'} ${lines.join(', ')}`, script };
  });
}

/** A name and the time before and after, for each thing that the page shows. */
export function timeRows({ times }: TriedPage): string[][] {
  const rows = [
    { name: 'First paint', both: [times?.before.firstPaint ?? null, times?.after.firstPaint ?? null] },
    { name: 'First ad', both: [times?.before.firstAd ?? null, times?.after.firstAd ?? null] },
  ];
  return rows
    .filter(({ both }) => both.some((time) => time !== null))
    .map(({ name, both }) => [name, ...both.map(milliseconds)]);
}

export function freezeText(freeze: Freeze): string {
  if (!freeze) return 'goes on';
  return freeze === 'script' ? 'freezes' : 'freezes (stylesheet)';
}

export const riskyHosts = ({ hosts }: TriedPage) => hosts.filter(({ before, after }) => before || after);

export function harmlessHostsText({ hosts }: TriedPage): string | undefined {
  const names = hosts.filter(({ before, after }) => !before && !after).map(({ host }) => host);
  return names.length ? `It does not wait for ${names.join(', ')}, before or after.` : undefined;
}

/** What to do next. `command` is missing where there is nothing to gain. */
export function nextStep({ command, pages }: TryResult): { lead: string; command?: string; notes: string[] } {
  if (!command) return { lead: 'There is no proven result.', notes: [] };
  if (!pages.some(({ deferred }) => deferred.length)) return { lead: 'There is nothing to migrate.', notes: [] };
  const untold = pages.filter(({ verdict }) => verdict === 'not checked').length;
  const notes = [
    ...(pages.some(({ file }) => !file) ? [`For ${PLACEHOLDER}, give the site's folder, or its template files.`] : []),
    ...(untold ? [`It is not proven for the ${counted(untold, 'page')} that could not be told.`] : []),
    'Afterwards, run `deferred-slot check` on the same pages.',
  ];
  return { lead: 'Nothing has been changed. To make the change, run:', command, notes };
}

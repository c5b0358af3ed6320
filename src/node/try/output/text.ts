import { printable } from '../../check/output/text.js';
import type { TagResult, TriedPage, TryResult } from '../model/result.js';
import { byScript, freezeText, harmlessHostsText, headline, nextStep, riskyHosts, timeRows } from './wording.js';

const indented = (lines: string[]) => lines.map((line) => line && `  ${line}`);
const tagLine = ({ line, script }: TagResult) => `line ${line}: ${script}`;

/** Nothing for an empty list, and otherwise an empty line, the title and the list. */
const titled = (title: string, lines: string[]) => (lines.length ? ['', title, ...indented(lines)] : []);

function columns(rows: string[][]): string[] {
  const widthOf = (column: number) => Math.max(...rows.map((row) => row[column]!.length));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widthOf(column)))
      .join('   ')
      .trimEnd(),
  );
}

function gains(page: TriedPage): string[] {
  const rows = [
    ...timeRows(page),
    ...riskyHosts(page).map(({ host, before, after }) => [`If ${host} is dead`, freezeText(before), freezeText(after)]),
  ];
  const harmless = harmlessHostsText(page);
  return [
    ...(rows.length ? ['', ...columns([['', 'Before', 'After'], ...rows])] : []),
    ...(harmless ? [harmless] : []),
  ];
}

function pageLines(page: TriedPage): string[] {
  const details = [
    ...titled(
      'Deferred',
      byScript(page.deferred).map(({ lines, script }) => `${lines}: ${script}`),
    ),
    ...titled(
      'Has to stay',
      page.left.flatMap((tag) => [tagLine(tag), `  ${tag.reason}`]),
    ),
    ...gains(page),
    ...titled('Warnings', page.warnings),
  ];
  return [`${page.file ?? page.url}: ${headline(page)}`, ...indented(details), ''];
}

/** What the terminal shows. */
export function resultText(result: TryResult): string {
  const { lead, command, notes } = nextStep(result);
  const lines = [...result.pages.flatMap(pageLines), lead, ...(command ? ['', `  ${command}`, ''] : []), ...notes];
  return lines.map(printable).join('\n');
}

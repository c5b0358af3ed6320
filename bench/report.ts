import { format } from 'prettier';
import { type Case, CASES } from './cases.js';
import { type Measure, medianOf, type Results, valuesOf } from './sample.js';
import { formatFigure, summary } from './statistics.js';
import { casesNeededBy, judge, type Target, TARGETS } from './targets.js';

const COLUMNS: [title: string, measure: Measure][] = [
  ['Article shown', 'article'],
  ['Largest paint', 'paint'],
  ['Blocking time', 'blocking'],
  ['Layout shift', 'shift'],
  ['First ad', 'firstAd'],
  ['Last ad', 'lastAd'],
];

const HEADLINE_LAYOUTS = ['inline', 'postscribe', 'frames', 'deferred-slot'];
const HEADLINE_COLUMNS: [title: string, page: string, measure: Measure][] = [
  ['Light page: article', '1x healthy', 'article'],
  ['last ad', '1x healthy', 'lastAd'],
  ['Phone: article', '4x phone', 'article'],
  ['first ad', '4x phone', 'firstAd'],
  ['last ad', '4x phone', 'lastAd'],
  ['One server dead: article', '1x one dead', 'article'],
  ['last ad', '1x one dead', 'lastAd'],
];

const digitsOf = (measure: Measure) => (measure === 'shift' ? 3 : 0);

/** Shows `warm=fetch` as the attribute that it is. */
const layoutTitle = (layout: string) => layout.replace(/ (\w+)=(\w+)/, ', `$1="$2"`');

function table(head: string[], rows: string[][]): string {
  const rule = head.map(() => '---');
  return [head, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function caseRow({ name, layout }: Case, results: Results): string[] {
  const cells = COLUMNS.map(([, measure]) => {
    const isAboutAds = measure === 'firstAd' || measure === 'lastAd';
    if (isAboutAds && layout === 'no ads') return '';
    return summary(valuesOf(results, name, measure), digitsOf(measure));
  });
  return [layoutTitle(layout), ...cells];
}

function pageTitle({ scenario, throttling }: Case): string {
  return throttling === 1 ? scenario.title : `${scenario.title}, and the CPU throttled ${throttling}×`;
}

function pageSections(results: Results): string[] {
  const cases = CASES.filter(({ name, scenario }) => results.has(name) && !scenario.gauge);
  const head = ['Layout', ...COLUMNS.map(([title]) => title)];
  return [...new Set(cases.map(pageTitle))].map((title) => {
    const rows = cases.filter((one) => pageTitle(one) === title).map((one) => caseRow(one, results));
    return `### ${title}\n\n${table(head, rows)}`;
  });
}

function withUnit(value: number, { measure, limitOn, unit = 'ms' }: Target): string {
  if (!Number.isFinite(value)) return 'none';
  if (limitOn === 'ratio') return `${value.toFixed(2)}×`;
  if (measure === 'shift') return value.toFixed(digitsOf(measure));
  const sign = limitOn === 'delay' && value >= 0 ? '+' : '';
  return `${sign}${Number(value.toFixed(1))} ${unit}`;
}

function targetRow(target: Target, results: Results): string[] {
  const { figure, baseline, result, isMet } = judge(target, results);
  const compared = baseline === undefined ? '' : `${formatFigure(figure)} against ${formatFigure(baseline)}`;
  const verdict = isMet ? 'met' : '**missed**';
  return [
    `\`${target.name}\``,
    target.about,
    compared,
    withUnit(result, target),
    withUnit(target.limit, target),
    verdict,
  ];
}

function targetSections(results: Results): string[] {
  const measured = TARGETS.filter((target) => casesNeededBy(target).every((name) => results.has(name)));
  if (!measured.length) return [];
  const rows = measured.map((target) => targetRow(target, results));
  return [`### Targets\n\n${table(['Name', 'Measure', 'Medians', 'Result', 'At most', 'Verdict'], rows)}`];
}

/** Laid out as the docs are, so that it can be pasted there. */
const tidy = (markdown: string) => format(markdown, { parser: 'markdown' });

/** A table for each page that was visited, and one of the targets that those visits can judge. */
export function report(results: Results, conditions: string): Promise<string> {
  const legend =
    'Times are in milliseconds from the navigation: the median, and in brackets the range of the middle half.';
  return tidy([`${conditions} ${legend}`, ...pageSections(results), ...targetSections(results)].join('\n\n'));
}

/** The README's table, if every case in it was visited. */
export async function headline(results: Results): Promise<string | undefined> {
  const needed = HEADLINE_LAYOUTS.flatMap((layout) => HEADLINE_COLUMNS.map(([, page]) => `${page} ${layout}`));
  if (!needed.every((name) => results.has(name))) return undefined;

  const rows = HEADLINE_LAYOUTS.map((layout) => {
    const medians = HEADLINE_COLUMNS.map(([, page, measure]) => medianOf(results, `${page} ${layout}`, measure));
    return [layoutTitle(layout), ...medians.map((value) => formatFigure(value))];
  });
  return tidy(table(['ms from the navigation', ...HEADLINE_COLUMNS.map(([title]) => title)], rows));
}

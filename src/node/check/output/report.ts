import type { Box } from '../in-page/paint.js';
import type { Finding, PageResult } from '../model/result.js';
import type { Screenshot } from '../visit/observe.js';
import { bullets, figure, htmlPage, prose, table } from './html.js';
import { freezeNotes, headline, milliseconds, totals } from './text.js';

const SIDES = ['asIs', 'unwrapped'] as const;
type Side = (typeof SIDES)[number];

const CAPTIONS: Record<Side, string> = { asIs: 'With its slots', unwrapped: 'With its tags inline' };

const STYLES = `
ol > li::marker { color: var(--bad); font-weight: 700 }
@media (width < 40rem) { .sides { grid-template-columns: 1fr } }
li:target { background: #d1242f18 }
.mark { position: absolute; outline: 2px solid var(--mark); background: #d1242f22 }
.mark:has(:target) { outline-width: 4px; z-index: 1 }
.mark b { position: absolute; left: -2px; bottom: 100%; padding: 0 0.4em; white-space: nowrap; font-size: 0.8rem;
  color: #fff; background: var(--mark) }
.mark a { color: inherit; scroll-margin: 30vh }`;

/** A finding with its number on its page, and the id that its marks link to. */
interface Listed extends Finding {
  number: number;
  id: string;
}

/** Where a finding is in a screenshot, as CSS. Undefined where the screenshot does not show it. */
function placement(box: Box | undefined, shot: Screenshot | undefined): string | undefined {
  if (!box || !shot || box.y >= shot.height || box.x >= shot.width) return undefined;
  const share = (length: number, of: number) => `${((100 * length) / of).toFixed(3)}%`;
  const shownWidth = Math.min(box.width, shot.width - box.x);
  const shownHeight = Math.min(box.height, shot.height - box.y);
  const size = `width:${share(shownWidth, shot.width)};height:${share(shownHeight, shot.height)}`;
  return `left:${share(box.x, shot.width)};top:${share(box.y, shot.height)};${size}`;
}

/** One outline for each place, with the numbers of the findings there. */
function marksOn(shot: Screenshot, findings: Listed[], side: Side): string {
  const links = new Map<string, string[]>();
  for (const { marks, number, id } of findings) {
    const style = placement(marks?.[side], shot);
    if (style) links.set(style, [...(links.get(style) ?? []), `<a id="${id}-${side}" href="#${id}">${number}</a>`]);
  }
  return [...links]
    .map(([style, list]) => `<div class="mark" style="${style}"><b>${list.join(', ')}</b></div>`)
    .join('');
}

function screenshot(page: PageResult, findings: Listed[], side: Side): string {
  const shot = page.screenshots?.[side];
  if (!shot) return '';
  const times = page.times?.[side];
  const note = times && `first paint ${milliseconds(times.firstPaint)}, first ad ${milliseconds(times.firstAd)}`;
  return figure(shot, { title: CAPTIONS[side], note, overlay: marksOn(shot, findings, side) });
}

function findingItem({ id, problem, cure, marks }: Listed, { screenshots }: PageResult): string {
  const side = SIDES.find((candidate) => placement(marks?.[candidate], screenshots?.[candidate]));
  const link = side ? ` <a href="#${id}-${side}">Show in the picture</a>` : '';
  return `<li id="${id}">${prose(problem)}.${link}<br><b>Cure:</b> ${prose(cure)}.</li>`;
}

function slotTable({ slots }: PageResult): string {
  const rows = slots.map(({ label, state, verdict, notes }) => [
    `${prose(label)}<br><small>${prose(notes.join('; '))}</small>`,
    `<b style="font-weight:normal">${prose(state ?? 'none')}</b>`,
    `<b data-verdict="${verdict}">${verdict}</b>`,
  ]);
  return table(['Slot', 'State', 'Verdict'], rows);
}

function section(page: PageResult, pageIndex: number): string {
  const findings = page.findings.map((finding, index) => ({
    ...finding,
    number: index + 1,
    id: `finding-${pageIndex + 1}-${index + 1}`,
  }));
  const items = findings.map((finding) => findingItem(finding, page)).join('');
  const warnings = [...freezeNotes(page), ...page.warnings].map((warning) => `<b>Warning:</b> ${prose(warning)}`);
  return `<section><h2>${prose(page.file ?? page.url)}</h2><p data-verdict="${page.verdict}">${prose(headline(page))}</p>
${items && `<ol>${items}</ol>`}${bullets(warnings)}${slotTable(page)}
<div class="sides">${SIDES.map((side) => screenshot(page, findings, side)).join('')}</div></section>`;
}

/** The findings, and the screenshots side by side with each finding marked. */
export function htmlReport(pages: PageResult[]): string {
  const body = `<p>${totals(pages)}</p>\n${pages.map(section).join('\n')}`;
  return htmlPage({ title: 'deferred-slot check', styles: STYLES, body });
}

import { escapeHtml } from '../../helper/attributes.js';
import type { Box } from '../in-page/paint.js';
import type { PageResult } from '../model/result.js';
import type { Screenshot } from '../visit/observe.js';
import { headline, milliseconds, totals } from './text.js';

type Side = 'asIs' | 'unwrapped';

// The report quotes pages that it has no reason to trust.
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const CAPTIONS: Record<Side, string> = { asIs: 'As it is', unwrapped: 'With its slots unwrapped' };

const STYLES = `
:root { color-scheme: light dark; --line: #8885; --mark: #d1242f;
  --same: light-dark(#1a7f37, #56d364); --different: light-dark(#cf222e, #ff7b72); --unsure: light-dark(#8a5c00, #e3b341) }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 90rem; margin: 0 auto; padding: 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; margin-bottom: 0 }
h2 { font-size: 1.125rem; margin-bottom: 0 }
h1 + p, h2 + p { margin-top: 0.25rem }
section { border-top: 1px solid var(--line); margin-top: 2rem }
code { background: #8882; padding: 0 0.25em; border-radius: 3px }
li { margin-bottom: 0.5rem; max-width: 60rem }
ol > li::marker { color: var(--different); font-weight: 700 }
table { border-collapse: collapse; margin-bottom: 1rem }
th, td { text-align: start; vertical-align: top; padding: 0.25rem 1.25rem 0.25rem 0; border-bottom: 1px solid var(--line) }
th, td:not(:last-child) { overflow-wrap: normal }
[data-verdict] { font-weight: 600; color: var(--unsure) }
[data-verdict='same'] { color: var(--same) }
[data-verdict='different'] { color: var(--different) }
.sides { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem; align-items: start }
figure { margin: 0; display: grid; grid-template-rows: subgrid; grid-row: span 2; gap: 0.25rem }
figcaption b { display: block }
.shot { position: relative; outline: 1px solid var(--line); align-self: start }
.shot img { display: block; width: 100%; height: auto }
.mark { position: absolute; outline: 2px solid var(--mark); background: #d1242f22 }
.mark b { position: absolute; left: -2px; bottom: 100%; padding: 0 0.4em; white-space: nowrap; font-size: 0.8rem;
  color: #fff; background: var(--mark) }`;

const prose = (text: string) => escapeHtml(text).replace(/`([^`]+)`/g, '<code>$1</code>');
const listOf = (name: string, items: string[]) =>
  items.length ? `<${name}>${items.map((item) => `<li>${item}</li>`).join('')}</${name}>` : '';

function placement({ x, y, width, height }: Box, shot: Screenshot): string {
  const share = (length: number, of: number) => `${((100 * length) / of).toFixed(3)}%`;
  const shownWidth = Math.min(width, shot.width - x);
  const shownHeight = Math.min(height, shot.height - y);
  const size = `width:${share(shownWidth, shot.width)};height:${share(shownHeight, shot.height)}`;
  return `left:${share(x, shot.width)};top:${share(y, shot.height)};${size}`;
}

/** One outline for each place, with the numbers of the findings there. */
function marksOn(shot: Screenshot, { findings }: PageResult, side: Side): string {
  const numbers = new Map<string, number[]>();
  for (const [index, { marks }] of findings.entries()) {
    const box = marks?.[side];
    if (!box || box.y >= shot.height || box.x >= shot.width) continue;
    const style = placement(box, shot);
    numbers.set(style, [...(numbers.get(style) ?? []), index + 1]);
  }
  return [...numbers]
    .map(([style, list]) => `<div class="mark" style="${style}"><b>${list.join(', ')}</b></div>`)
    .join('');
}

function figure(page: PageResult, side: Side): string {
  const shot = page.screenshots?.[side];
  if (!shot) return '';
  const times = page.times?.[side];
  const timing = times ? `first paint ${milliseconds(times.firstPaint)}, first ad ${milliseconds(times.firstAd)}` : '';
  const image = `<img alt="${CAPTIONS[side]}" width="${shot.width}" height="${shot.height}" src="data:image/jpeg;base64,${shot.data}">`;
  return `<figure><figcaption><b>${CAPTIONS[side]}</b>${timing}</figcaption>
<div class="shot" style="max-width:${shot.width}px">${image}${marksOn(shot, page, side)}</div></figure>`;
}

function slotTable({ slots }: PageResult): string {
  const rows = slots.map(
    ({ label, state, verdict, notes }) =>
      `<tr><td>${prose(label)}</td><td>${escapeHtml(state ?? 'none')}</td>` +
      `<td data-verdict="${verdict}">${verdict}</td><td>${prose(notes.join('; '))}</td></tr>`,
  );
  const head = '<tr><th>Slot</th><th>State</th><th>Verdict</th><th>Notes</th></tr>';
  return rows.length ? `<table>${head}${rows.join('')}</table>` : '';
}

function section(page: PageResult): string {
  const findings = page.findings.map(({ problem, cure }) => `${prose(problem)}<br><b>Cure:</b> ${prose(cure)}`);
  const warnings = page.warnings.map((warning) => `<b>Warning:</b> ${prose(warning)}`);
  return `<section><h2>${escapeHtml(page.url)}</h2><p data-verdict="${page.verdict}">${prose(headline(page))}</p>
${listOf('ol', findings)}${listOf('ul', warnings)}${slotTable(page)}
<div class="sides">${figure(page, 'asIs')}${figure(page, 'unwrapped')}</div></section>`;
}

/** One page that needs no other file: the findings, and the screenshots side by side with each finding marked. */
export function htmlReport(pages: PageResult[]): string {
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width"><title>deferred-slot check</title><style>${STYLES}</style></head>
<body><main><h1>deferred-slot check</h1><p>${totals(pages)}</p>
${pages.map(section).join('\n')}</main></body></html>
`;
}

import { escapeHtml } from '../../helper/attributes.js';
import type { Screenshot } from '../visit/observe.js';
import { withoutPasswords } from './text.js';

// A report quotes pages that it has no reason to trust.
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

const STYLES = `
:root { color-scheme: light dark; --line: #8885; --mark: #d1242f;
  --good: light-dark(#1a7f37, #56d364); --bad: light-dark(#cf222e, #ff7b72); --unsure: light-dark(#8a5c00, #e3b341) }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 90rem; margin: 0 auto; padding: 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; margin-bottom: 0 }
h2 { font-size: 1.25rem; margin-bottom: 0 }
h3 { font-size: 1rem; margin: 1.75rem 0 0.5rem }
h1 + p, h2 + p, h3 + p { margin-top: 0.25rem }
section { border-top: 1px solid var(--line); margin-top: 2rem }
code { background: #8882; padding: 0 0.25em; border-radius: 3px }
p, li { max-width: 60rem }
ol, ul { padding-inline-start: 1.5rem }
li { margin-bottom: 0.5rem; scroll-margin: 2rem }
table { border-collapse: collapse; margin-bottom: 1rem }
th, td { text-align: start; vertical-align: top; padding: 0.25rem min(1.5rem, 2.5vw) 0.25rem 0; border-bottom: 1px solid var(--line) }
th, td > b { overflow-wrap: normal }
[data-verdict] { font-weight: 600; color: var(--unsure) }
[data-verdict='same'] { color: var(--good) }
[data-verdict='different'] { color: var(--bad) }
.sides { display: grid; grid-template-columns: 1fr 1fr; gap: min(1rem, 2vw); align-items: start }
figure { margin: 0 0 1rem; display: grid; grid-template-rows: subgrid; grid-row: span 2; gap: 0.25rem }
figcaption > b:first-child { display: block }
.shot { position: relative; outline: 1px solid var(--line); align-self: start }
.shot img { display: block; width: 100%; height: auto }`;

/** Text in which backticks mark code. */
export const prose = (text: string) => escapeHtml(withoutPasswords(text)).replace(/`([^`]+)`/g, '<code>$1</code>');

export const bullets = (items: string[]) =>
  items.length ? `<ul>${items.map((item) => `<li>${item}</li>`).join('')}</ul>` : '';

/** The cells are markup. */
export function table(headings: string[], rows: string[][]): string {
  const row = (name: string, cells: string[]) =>
    `<tr>${cells.map((cell) => `<${name}>${cell}</${name}>`).join('')}</tr>`;
  return rows.length ? `<table>${row('th', headings)}${rows.map((cells) => row('td', cells)).join('')}</table>` : '';
}

/** A screenshot under its title. `note` and `overlay` are markup. */
export function figure(shot: Screenshot, { title, note = '', overlay = '' }: Record<string, string | undefined>) {
  const size = `width="${shot.width}" height="${shot.height}"`;
  return `<figure><figcaption><b>${title}</b>${note}</figcaption><div class="shot" style="max-width:${shot.width}px">
<img alt="${title}" ${size} src="data:image/jpeg;base64,${shot.data}">${overlay}</div></figure>`;
}

/** A page that needs no other file. */
export function htmlPage({ title, styles, body }: { title: string; styles: string; body: string }): string {
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width"><title>${title}</title><style>${STYLES}${styles}</style></head>
<body><main><h1>${title}</h1>${body}</main></body></html>
`;
}

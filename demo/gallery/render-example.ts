import { type Example, NONCE } from './example.js';

const LOG_EVENTS = `for (const type of ['slot-start', 'slot-settle', 'slot-viewable']) {
  addEventListener(type, ({ target, detail }) => {
    const time = (performance.now() / 1000).toFixed(1) + ' s';
    const reason = detail?.attempts?.at(-1)?.reason;
    const line = document.createElement('li');
    line.textContent = [time, target.name, type, detail?.state, reason].filter(Boolean).join(' · ');
    document.getElementById('events').append(line);
  });
}`;

const POLICY = `<meta http-equiv="Content-Security-Policy" content="script-src 'nonce-${NONCE}'">`;

function startOfPage({ title, strictPolicy, quirksMode }: Example, direction: string): string {
  return `${quirksMode ? '' : '<!doctype html>'}
<html lang="en" dir="${direction}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${strictPolicy ? POLICY : ''}
<title>${title}</title>
<link rel="stylesheet" href="/theme.css">
<link rel="stylesheet" href="/example.css">`;
}

/** A page that runs one example's markup, above a log of its slots' events. The query may hold `dir` and `inline`. */
export function renderExample(example: Example, query: URLSearchParams): string {
  const direction = query.get('dir') ?? 'ltr';
  if (direction !== 'ltr' && direction !== 'rtl')
    throw new RangeError(`dir is "${direction}", but must be ltr or rtl.`);
  const start = startOfPage(example, direction);

  if (query.has('inline')) {
    if (!example.inlineMarkup) throw new RangeError(`The example "${example.id}" has no inline twin.`);
    return `${start}\n<body>\n${example.inlineMarkup}`;
  }

  const nonce = example.strictPolicy ? ` nonce="${NONCE}"` : '';
  return `${start}
<link rel="stylesheet" href="/dist/deferred-slot.css">
<script${nonce}>${LOG_EVENTS}</script>
<body>
${example.markup}
<ol id="events" dir="ltr" aria-label="Events"></ol>
<script src="/dist/deferred-slot.js"${nonce} async></script>`;
}

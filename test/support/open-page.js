import { oneEvent, waitUntil } from '@open-wc/testing';
import { LOADER } from './markup.js';

export const NONCE = 'c2VjcmV0';

const origins = await (await fetch('/ad-origins')).json();
const openPages = [];

const PROBE = `<script nonce="${NONCE}">
  var logs = [], warnings = [], pageErrors = [];
  function log(line) { logs.push(String(line)) }
  console.warn = function (message) { warnings.push(message) };
  addEventListener('error', function (event) { pageErrors.push(event.message) });
</script>`;

afterEach(() => Promise.all(openPages.splice(0).map((close) => close())));

/**
 * Opens `body` as a real page in a 1000×600 frame, with `files` on the mock network, and waits for its load event,
 * or with `untilLoad: false` only for its head. `others` are more pages, by name, which `{{page}}-name` leads to.
 */
export async function openPage(
  body,
  { files = {}, head = '', headers, loader = LOADER, doctype = '<!doctype html>', untilLoad = true, others = {} } = {},
) {
  const id = Math.random().toString(36).slice(2);
  const base = (host = 0) => `${origins[Number(host)]}/scripted/${id}`;
  const fill = (text) =>
    text.replace(/\{\{ads(\d?)\}\}/g, (_, host) => base(host)).replaceAll('{{page}}', `/page/${id}`);
  const put = (url, value) => fetch(url, { method: 'PUT', body: fill(JSON.stringify(value)) });
  const control = (path, method) => fetch(`${origins.at(-1)}/control/${id}/${path}`, { method });
  const started = untilLoad ? '' : '<script>frameElement.dispatchEvent(new Event("started"))</script>';
  const html = (content) =>
    `${doctype}<html lang="en"><head><title>Test</title>${PROBE}${started}${head}</head><body>${content}${loader}`;

  await Promise.all([
    put(base(7), { 'sentinel.js': '', ...files }),
    put(`/page/${id}`, { html: html(body), headers }),
    ...Object.entries(others).map(([name, content]) => put(`/page/${id}-${name}`, { html: html(content), headers })),
  ]);

  const frame = document.createElement('iframe');
  frame.style.cssText = 'position:fixed;left:0;top:0;width:1000px;height:600px;border:0';
  frame.src = `/page/${id}`;
  const close = async () => {
    frame.remove();
    await fetch(base(7), { method: 'DELETE' });
  };
  openPages.push(close);
  document.body.append(frame);
  // Until the frame is laid out, its page sees a window of no width, and so other media queries match.
  frame.getBoundingClientRect();
  await oneEvent(frame, untilLoad ? 'load' : 'started');

  const window = frame.contentWindow;
  const $ = (selector) => window.document.querySelector(selector);
  const until = (test, what = `${test}`) =>
    waitUntil(test, `never came true: ${what}`, { interval: 10, timeout: 15_000 });
  const nextFrame = () => new Promise((resolve) => window.requestAnimationFrame(resolve));

  return {
    frame,
    window,
    close,
    fill,
    until,
    $,
    $$: (selector) => [...window.document.querySelectorAll(selector)],
    /** Copies, in this realm, of what the page has logged, been warned of and seen thrown. */
    logs: () => [...window.logs],
    warnings: () => [...window.warnings],
    errors: () => [...window.pageErrors],
    isShown: (selector) => Boolean($(selector)?.getClientRects().length),
    state: (selector) => $(selector).getAttribute('state'),
    reaches: (selector, state) => until(() => $(selector)?.getAttribute('state') === state, `${selector} is ${state}`),
    /** The slot's report, through JSON as a publisher would send it. */
    settled: async (selector = 'deferred-slot') => JSON.parse(JSON.stringify(await $(selector).settled)),
    requests: async () => (await (await control('requests')).json()).filter((name) => !name.startsWith('sentinel')),
    requested: (name) => control(`requested/${name}`),
    release: (name) => control(`release/${name}`, 'POST'),
    /** Lets whatever is under way take effect: a round trip to the ad server, and two rendered frames. */
    async catchUp() {
      await window.fetch(`${base()}/sentinel.js`, { mode: 'no-cors' });
      await nextFrame();
      await nextFrame();
      await window.fetch(`${base()}/sentinel.js`, { mode: 'no-cors' });
    },
  };
}

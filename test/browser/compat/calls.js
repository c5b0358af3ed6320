import { expect } from '@open-wc/testing';
import { treeOf } from '../../support/compare-with-inline.js';
import { CREATIVE, external, held, script, SILENT, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

export const OURS = '<script src="/dist/deferred-slot-compat.js"></script>';
export const ORIGINAL = '<script src="/node_modules/postscribe/dist/postscribe.js"></script>';

export const FILES = {
  'ad.js': `log('ad.js'); ${write(CREATIVE)}`,
  'quiet.js': `log('quiet.js')`,
  'chain.js': write(`<p>${external('ad.js')}${script('log("after ad.js")')}`) + write('tail</p>') + `log('chain.js')`,
  'held.js': held(`log('held.js'); ${write('<i>held</i>')}`),
  'held-quiet.js': held(`log('held-quiet.js')`),
  'silent.js': SILENT,
  'throws.js': 'throw new Error("from afar")',
};

const HOOKS = ['afterDequeue', 'afterStreamStart', 'afterWrite', 'afterAsync', 'done'];

/** A page with `#box` and one `postscribe`, and the means to call it. */
export async function openCalls(library = OURS, { before = '', body = '', head = '', files, ...options } = {}) {
  const page = await openPage(`<div id="box"></div>${body}`, {
    files: { ...FILES, ...files },
    head: before + library + head,
    loader: '',
    ...options,
  });
  const { log } = page.window;
  const call = (target, html, settings) =>
    page.window.postscribe(target, typeof html === 'string' ? page.fill(html) : html, settings);

  return {
    ...page,
    log,
    call,
    box: page.$('#box'),
    run: (target, html, settings) =>
      new Promise((resolve) => {
        const done = () => {
          settings?.done?.();
          resolve();
        };
        call(target, html, { ...settings, done });
      }),

    /** Options that log each hook with its arguments. */
    hooks: (name = '') => ({
      ...Object.fromEntries(HOOKS.map((hook) => [hook, (...args) => log(`${name}${hook} ${JSON.stringify(args)}`)])),
      beforeEnqueue: (args) =>
        log(`${name}beforeEnqueue ${[args.length, args[0].id, args[1], Object.keys(args[2]).sort()]}`),
      beforeWrite(...args) {
        log(`${name}beforeWrite ${JSON.stringify(args)}`);
        return args[0];
      },
      // Where in the page inline code stands is the browser's guess.
      error: ({ msg }) => log(`${name}error ${msg.replace(/ - .*: \d+$/, ' - where')}`),
    }),
  };
}

async function outcomeOf(library, scenario, options) {
  const page = await openCalls(library, options);
  const result = await scenario(page);
  await page.catchUp();
  const outcome = { tree: treeOf(page.window.document.body), logs: page.logs(), result };
  await page.close();
  return JSON.parse(JSON.stringify(outcome).replace(/http:\/\/127\.0\.0\.1:\d+\/scripted\/\w+/g, 'ADS'));
}

/** Plays `scenario` with postscribe 2.0.8 and with ours, and compares the page, the log and the scenario's result. */
export function itMatchesPostscribe(name, scenario, options) {
  it(name, async () => {
    const expected = await outcomeOf(ORIGINAL, scenario, options);
    const untouched = expected.tree === '<DIV id="box"></>' && !expected.logs.length && !expected.result;
    expect(untouched, 'postscribe did nothing').to.equal(false);
    expect(await outcomeOf(OURS, scenario, options)).to.deep.equal(expected);
  });
}

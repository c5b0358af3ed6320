import { expect, waitUntil } from '@open-wc/testing';
import { raw, slot } from './markup.js';
import { openPage } from './open-page.js';

/** The tree under `parent`, without scripts, which the parser may still hold, or the seams between text nodes. */
export function treeOf(parent) {
  return [...(parent.content?.childNodes ?? parent.childNodes)]
    .map((node) => {
      if (node.nodeName === '#text') return node.data;
      if (node.nodeName === '#comment') return `<!--${node.data}-->`;
      if (node.localName === 'script') return '';
      const attributes = [...node.attributes]
        .map(({ name, value }) => ` ${name}="${value}"`)
        .sort()
        .join('');
      return `<${node.nodeName}${attributes}>${treeOf(node)}</>`;
    })
    .join('');
}

const neutral = (text) => text.replace(/http:\/\/127\.0\.0\.1:\d+\/scripted\/\w+/g, 'ADS');
const treesOf = (page, roots) => page.$$(roots).map(treeOf).map(neutral);

async function factsOf(page, roots, { inOrder, stateOf }) {
  await page.catchUp();

  const logs = page.logs().map(neutral);
  // Firefox asks twice for a script that fails.
  const requests = (await page.requests()).filter(
    (name, i, all) => !name.startsWith('missing') || all.indexOf(name) === i,
  );
  return {
    trees: treesOf(page, roots),
    logs: inOrder ? logs : logs.sort(),
    requests: requests.sort(),
    state: stateOf?.(page.window),
  };
}

/** Runs `tags` inline, where the browser's own `document.write` is the reference, and then each in a slot. */
export async function expectSameAsInline(tags, { attributes = '', above = '', stateOf, ...options } = {}) {
  const what = { inOrder: tags.length === 1, stateOf };
  const inline = await openPage(above + tags.map((tag) => `<inline-tag>${tag}`).join('</inline-tag>'), {
    ...options,
    loader: '',
  });
  const expected = await factsOf(inline, 'inline-tag', what);
  await inline.close();

  const page = await openPage(above + tags.map((tag) => slot(`settle=0 ${attributes}`, raw(tag))).join(''), options);
  await Promise.all(page.$$('deferred-slot').map(({ settled }) => settled));
  await page.until(() => page.logs().length >= expected.logs.length, `the page logs ${expected.logs}`);
  // A listener may draw after its slot has settled. If it never does, the comparison below says how they differ.
  const hasSameTrees = () => String(treesOf(page, 'deferred-content')) === String(expected.trees);
  await waitUntil(hasSameTrees, '', { interval: 10, timeout: 3000 }).catch(() => {});
  const facts = await factsOf(page, 'deferred-content', what);
  // A property test shows only the message.
  expect(facts, `${JSON.stringify(facts)} against ${JSON.stringify(expected)} inline`).to.deep.equal(expected);
  expect(expected.trees.join('') + expected.logs.join(''), 'what the tag did inline').not.to.equal('');
}

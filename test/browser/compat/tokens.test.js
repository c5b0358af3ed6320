import { expect } from '@open-wc/testing';
import { treeOf } from '../../support/compare-with-inline.js';
import { CREATIVE, external, script, write, WRITES_CREATIVE } from '../../support/markup.js';
import { NONCE } from '../../support/open-page.js';
import { itMatchesPostscribe, openCalls, OURS } from './calls.js';

/** The original also shows the hook the `<span>` with which it marks a script's place. */
const onTokens = (hook) => ({
  beforeWriteToken: (token) => (/^ps-s/.test(token.attrs?.id) ? token : hook(token)),
});

const changing = (change) =>
  onTokens((token) => {
    change(token);
    return token;
  });

describe('beforeWriteToken', () => {
  const MARKUP = `<DIV Class="a &amp; b" data-x='say "hi"' title=bare hidden>text &lt;<br><img alt="" /><!-- note -->
    <iframe title="f">inside</iframe><textarea><b></textarea><style type="text/css">b { color: red }</style>
    ${script(write(`<p>${external('ad.js', 'async')}</p>`))}<SCRIPT SRC="{{ads}}/quiet.js"></SCRIPT></DIV>`;

  for (const autoFix of [true, false]) {
    itMatchesPostscribe(`is shown the original’s tokens, with autoFix ${autoFix}`, async ({ run, box, log, fill }) => {
      const note = (token) => {
        // Addresses differ in length from page to page.
        const fields = { ...token, length: token.length === token.text.length };
        log(JSON.stringify(Object.entries(fields).sort()));
        if (!/"hi"|<script/i.test(token.text) && token.type !== 'text/css') log(token);
      };
      await run(box, fill(MARKUP.replace(`'say "hi"'`, `'hi'`)), { autoFix, ...changing(note) });
    });
  }

  const HOOKS = {
    'changes and adds attributes': changing(({ attrs }) => attrs && Object.assign(attrs, { title: 'a &amp; b' })),
    'removes an attribute': changing(({ attrs }) => delete attrs?.title),
    'changes text': changing((token) => Object.assign(token, { text: token.text.replace('one', '<u>1</u>') })),
    'renames an element': changing((token) => token.tagName === 'p' && Object.assign(token, { tagName: 'div' })),
    'changes a script’s address': changing((token) =>
      Object.assign(token, { src: token.src?.replace('ad.', 'quiet.') }),
    ),
    'changes an address in attrs alone': changing(({ attrs }) => attrs?.src && Object.assign(attrs, { src: '/no.js' })),
    'changes code': changing(
      (token) => token.content && Object.assign(token, { content: token.content.replace('red', 'blue') }),
    ),
    'puts an end tag in code': changing(
      (token) => token.tagName === 'script' && Object.assign(token, { content: 'log("</script>")' }),
    ),
    'drops scripts': onTokens((token) => (token.tagName === 'script' ? null : token)),
    'drops a style and an image': onTokens((token) => !/style|img/.test(token.tagName) && token),
    'returns a copy of a script': onTokens((token) => (token.src ? { ...token, attrs: { title: 'copy' } } : token)),
    'returns text': onTokens((token) => (token.type === 'chars' ? token.text.toUpperCase() : token)),
  };
  for (const [name, hook] of Object.entries(HOOKS)) {
    itMatchesPostscribe(name, async ({ run, box, $$ }) => {
      const style = '<style type="text/css" title="s">p { color: red }</style>';
      await run(
        box,
        `<p title="p">one<img alt="i">${script(write('<i>red</i>'))}</p>${style}${external('ad.js')}`,
        hook,
      );
      return $$('#box script').map(({ src, title }) => [src, title]);
    });
  }

  itMatchesPostscribe(
    'adds a nonce and decodes addresses, as a tag manager does',
    async ({ run, box, window, $ }) => {
      const decode = (text) => text.replaceAll('&amp;', '&');
      const html = `<style type="text/css">b { color: blue }</style>${script(write(external('ad.js?a=1&amp;copy=2')))}`;
      const addNonce = (token) => {
        if (!/^(script|style)$/.test(token.tagName)) return;
        token.attrs.nonce = NONCE;
        token.src &&= decode(token.src);
      };
      await run(box, script('log("no nonce")'));
      await run(box, html, changing(addNonce));
      return [window.getComputedStyle($('.creative')).color, $('#box script[src]').src];
    },
    { headers: { 'content-security-policy': `script-src 'self' 'nonce-${NONCE}'; style-src 'nonce-${NONCE}'` } },
  );

  it('leaves the tree as the browser builds it, wherever a write is cut', async () => {
    const { run, box } = await openCalls(OURS);
    const html = `<!doctype html>1 < 2 <a href=/a/ :b='>' "c>x</a><xmp><script>no</script></xmp><!--> <p/>${WRITES_CREATIVE}<svg><g/>a</svg><b <`;
    await run(box, html);
    const expected = treeOf(box);
    expect(expected).to.contain('1 < 2').and.contain('Buy now');
    for (let cut = 0; cut < html.length; cut++) {
      box.replaceChildren();
      const inTwo = (doc) => [html.slice(0, cut), html.slice(cut)].forEach((part) => doc.write(part));
      await run(box, inTwo, { beforeWriteToken: (token) => token });
      expect(treeOf(box), `cut at ${cut}`).to.equal(expected);
    }
  });

  it('keeps a value with quotes in its attribute', async () => {
    const { run, box } = await openCalls(OURS);
    const title = '" onclick="x';
    await run(
      box,
      CREATIVE,
      changing(({ attrs }) => attrs && Object.assign(attrs, { title })),
    );
    expect([box.firstChild.title, box.firstChild.attributes.length]).to.deep.equal([title, 2]);
  });
});

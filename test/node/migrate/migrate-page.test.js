import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { applyPatch } from 'diff';
import fc from 'fast-check';
import { parse } from 'parse5';
import { diffHunks } from '../../../src/node/migrate/unified-diff.ts';
import { AD, from, inline, LINK, LOADER, migrate, outline, page, SITE, writing } from './pages.js';

describe('the stylesheet and the loader', () => {
  it('are not added to a page that has them', () => {
    assert.equal(outline(migrate(page(AD + LOADER, LINK)).html), page(`«${AD}»${LOADER}`, LINK));
  });

  it('take a given nonce, as do new slots and those written by hand', () => {
    const byHand = '<deferred-slot><template>a</template><template nonce="own">b</template></deferred-slot>';
    const { html } = migrate(page(byHand + AD), { nonce: 'n"1', supportExistingSlots: true });
    assert.deepEqual(
      [...html.matchAll(/<(\w+)[^>]* nonce="(.*?)"/g)].map(([, name, nonce]) => `${name} ${nonce}`),
      ['link n&quot;1', 'template n&quot;1', 'template own', 'template n&quot;1', 'script n&quot;1'],
    );
  });

  it('follow --loader, and take the page’s nonce', () => {
    const { html } = migrate(page(from('//a.example.net/a.js', ' nonce="<?= $n ?>"')), { loader: '/js/ds.js?v=1&x' });
    assert.match(
      html,
      /href="\/js\/deferred-slot\.css".*<template nonce="<\?= \$n \?>">.*src="\/js\/ds\.js\?v=1&amp;x" nonce="<\?= \$n \?>" async/,
    );
  });

  it('have a relative address only in a page that is shown at its own', () => {
    const loaderIn = (source, fileName) =>
      /src="([^"]*)deferred-slot/.exec(migrate(source, { pathToRoot: '../', fileName }).html)[1];
    const others = [
      loaderIn(AD),
      loaderIn(page(AD, SITE)),
      loaderIn(page(`{{ a }}${AD}`)),
      loaderIn(page(AD), 'a/404.html'),
    ];
    assert.deepEqual([loaderIn(page(AD)), ...others], ['../', '/', '/', '/', '/']);
  });
});

describe('a page is done in spite of', () => {
  const sum = (terms) => Array(terms).fill('"a"').join(' + ');
  const CASES = {
    'a sum of 3,000 terms': inline(`var text = ${sum(3000)}`),
    'a sum of 50,000 terms': inline(`var text = ${sum(50_000)}`),
    'a chain of 20,000 calls': inline(`[]${'.concat(1)'.repeat(20_000)}`),
    'brackets nested too deep to read': inline(`a = ${'['.repeat(50_000)}`),
    'a sum in a handler': `<a onclick='a = ${sum(20_000)}'>a</a>`,
    '20,000 misnested elements': Array.from({ length: 20_000 }, (_, index) => `<p><font color="#${index}">text`).join(
      '',
    ),
  };
  for (const [name, body] of Object.entries(CASES))
    it(name, () => assert.ok(outline(migrate(page(`${body}<p>a</p>${AD}`)).html).includes(`«${AD}»`)));

  it('a tag that is itself a long sum', () => {
    assert.match(migrate(page(inline(`${writing(AD)}; document.write(${sum(20_000)})`))).findings[0].text, /layout/);
  });
});

describe('line ends', () => {
  const lines = [
    '<?php // a',
    '?><body>',
    '<script><!--',
    'ad_width = 300 // wide',
    'ad_height = 250',
    '//--></script>',
    AD,
    SITE,
  ];
  for (const lineEnd of ['\r\n', '\r']) {
    it(`of ${JSON.stringify(lineEnd)} give the same page and the same lines`, () => {
      const { html, findings } = migrate(lines.join('\n'));
      assert.match(html, /size="300x250"/);
      assert.deepEqual(migrate(lines.join(lineEnd)), { html: html.replaceAll('\n', lineEnd), findings });
    });
  }
});

describe('for generated pages', () => {
  const SCRIPTS = [
    AD,
    SITE,
    from('//cdn.example.net/chartly.js'),
    from('//cdn.example.net/settings.js'),
    from('/ad-config.js'),
    inline('zone = 1'),
    inline('var zone = section()'),
    inline('ad_width = 300;\n\nad_height = 250'),
    inline('document.write(zone)'),
    inline(writing(from("//a.example.net/a.js?' + tile++ + '"))),
    inline(`function put() { ${writing(AD)} }`),
    inline('put()'),
    inline('showZone(2)'),
    inline('var c = Chartly.draw(function () {})'),
    inline('console.log(zone)'),
    inline('document.getElementById("box").hidden = true'),
  ];
  const MARKUP = [
    '<noscript>x</noscript>',
    '<!-- Begin ad -->',
    '<!-- end ad here -->',
    '\r\n',
    '\n\n',
    'text',
    '<br>',
    '<ins></ins>',
  ];
  const NESTING = [
    '<div>',
    '</div>',
    '<p>',
    '</p>',
    '<table>',
    '<tr>',
    '<td>',
    '</td>',
    '</table>',
    '<template>',
    '</template>',
  ];
  const DIRECTIVES = ['<?php x() ?>', '{% if a %}', '{% block a %}', '{% endblock %}', '\n```\n', '`'];
  const pages = (parts) =>
    fc
      .tuple(fc.array(fc.constantFrom(...parts), { maxLength: 14, size: 'max' }), fc.boolean())
      .map(([chosen, isWhole]) => (isWhole ? page(chosen.join('')) : chosen.join('')));
  const check = (property) => fc.assert(property, { seed: 11, numRuns: 500, includeErrorInReport: true });
  const ANY_PAGE = pages([...SCRIPTS, ...MARKUP, ...NESTING, ...DIRECTIVES]);

  it('every other character is unchanged, and a second run changes nothing', () => {
    const ADDED = /<deferred-slot.*?><template><xmp>|<\/xmp><\/template><\/deferred-slot>/g;
    check(
      fc.property(ANY_PAGE, (source) =>
        assert.equal(migrate(source).html.replace(LINK, '').replaceAll(LOADER, '').replace(ADDED, ''), source),
      ),
    );
  });

  it('in Markdown no slot holds a blank line, and the diff applies', () => {
    check(
      fc.property(ANY_PAGE, (source) => {
        const { html } = migrate(source, { fileName: 'a.md' });
        assert.doesNotMatch(outline(html), /«[^»]*\n\s*\n/);
        if (html !== source)
          assert.equal(
            applyPatch(source, `--- a\n+++ a\n${diffHunks(source, html)}`, { autoConvertLineEndings: false }),
            html,
          );
      }),
    );
  });

  it('no script is taken out of a table, a select or a drawing', () => {
    function parentsIn(node, parents = []) {
      for (const child of node.childNodes ?? []) {
        if (child.nodeName === 'script') parents.push(node.nodeName);
        else parentsIn(child, parents);
      }
      return parents;
    }
    const body = fc.array(
      fc.constantFrom(AD, AD, 'text', '<font>', '<select>', '</select>', '<svg>', '</svg>', ...NESTING),
      { maxLength: 10, size: 'max' },
    );
    check(
      fc.property(body, (parts) => {
        const source = page(parts.join(''));
        const unusualParents = (html) =>
          parentsIn(parse(html.replace(LOADER, ''))).filter((name) => !/^(font|body|p|div|td)$/.test(name));
        const { html } = migrate(source);
        assert.deepEqual(unusualParents(html), unusualParents(source));
      }),
    );
  });
});

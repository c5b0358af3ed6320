import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { migratePage } from '../../../src/node/migrate/migrate-page.ts';
import { boldestRules, NO_RULES, simplify } from '../../../src/node/try/rules.ts';
import { from, inline, page, STORY } from '../migrate/pages.js';

describe('the flags that `try` prints', () => {
  const counter = from('//b.scorecardresearch.com/beacon.js');
  const text = page(STORY + from('//platform.twitter.com/widgets.js'), counter);

  it('wrap a tag in the head of the page’s template too', () => {
    const rules = simplify([{ text, target: { url: 'https://www.example.com/' } }], NO_RULES);
    assert.deepEqual(rules.trust, ['b.scorecardresearch.com']);

    const layout = page('{% block body %}{% endblock %}', counter);
    const codesWith = (options) => migratePage(layout, options).findings.map(({ code }) => code);
    assert.deepEqual([codesWith(NO_RULES), codesWith(rules)], [['doubt'], ['wrapped']]);
  });

  it('need no trust for that tag in a file, which is migrated as it was tried', () => {
    assert.deepEqual(simplify([{ text, target: { file: 'index.html' } }], NO_RULES), NO_RULES);
  });
});

describe('a subdomain of the site whose script writes', () => {
  const url = 'https://static.example.com/menus.js';
  const trustFor = (body, stylesheets = []) =>
    boldestRules([
      {
        text: page(from(url) + body, '<link rel="canonical" href="https://www.example.com/">'),
        target: {},
        blocking: { stylesheets },
        document: { url: 'https://www.example.com/' },
        exchanges: [{ url, type: 'Script', answer: { status: 200, body: Buffer.from('document.write("a")') } }],
      },
    ]).trust;

  it('is tried as an ad server', () => assert.deepEqual(trustFor(STORY), ['static.example.com']));
  it('is the site’s own when it serves the styles', () =>
    assert.deepEqual(trustFor(STORY, ['static.example.com']), []));
  it('is the site’s own when the page clearly needs it', () =>
    assert.deepEqual(trustFor(`<table>${inline('Menus.start()')}</table>`), []));
});

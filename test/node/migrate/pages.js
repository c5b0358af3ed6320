import assert from 'node:assert/strict';
import { it } from 'node:test';
import { migratePage } from '../../../src/node/migrate/migrate-page.ts';

export const LINK = '<link rel="stylesheet" href="/deferred-slot.css">';
export const LOADER = '<script src="/deferred-slot.js" async></script>';
export const inline = (code) => `<script>${code}</script>`;
export const from = (url, attributes = '') => `<script src="${url}"${attributes}></script>`;
export const writing = (markup) => `document.write('${markup.replaceAll('</', '<\\/')}')`;
export const page = (body, head = '') => `<!doctype html><html><head>${head}</head><body>${body}</body></html>`;
export const AD = from('https://ads.example.net/show.js');
export const SITE = from('/js/site.js');
export const STORY = '<p>Story</p>';

/** Migrates, and checks that a second run changes nothing. */
export function migrate(source, options) {
  const migration = migratePage(source, options);
  assert.equal(migratePage(migration.html, options).html, migration.html, 'a second run changed the page');
  return migration;
}

/** Writes each slot as `«attributes|tag»`, or as `«tag»` if it has only `layout="contents"`. One in the head gets `‹›`. */
export function outline(html) {
  return html
    .replaceAll('<deferred-slot layout="contents"><template><xmp>', '«')
    .replace(
      /<deferred-slot (.*?)><template><xmp>/g,
      (_, own) => `«${own.replace(/ layout="contents"|^layout="contents" /, '')}|`,
    )
    .replaceAll('</xmp></template></deferred-slot>', '»')
    .replace(/<template data-deferred-slot ?(.*?)><xmp>/g, (_, own) => `‹${own && `${own}|`}`)
    .replaceAll('</xmp></template>', '›');
}

export const withoutSlots = (outlined) => outlined.replace(/[«‹]((name|size|after)=[^|]*\|)?|[»›]/g, '');

/** One test for each case, which is a body as it should be outlined, or that and the head. */
export function itWraps(cases) {
  for (const [name, parts] of Object.entries(cases)) {
    const [expected, head] = [parts].flat();
    it(name, () => {
      const { html } = migrate(page(withoutSlots(expected), head));
      assert.equal(outline(/<body>([^]*)<\/body>/.exec(html)[1].replace(LOADER, '')), expected);
    });
  }
}

/** One test for each case, which is a whole page as it should be outlined. */
export function itGives(cases, options) {
  for (const [name, expected] of Object.entries(cases)) {
    it(name, () => {
      const { html } = migrate(withoutSlots(expected), options);
      assert.equal(outline(html).replace(LINK, '').replace(LOADER, ''), expected);
    });
  }
}

/** One test for each case of `[body, reason, head]`. */
export function itLeaves(cases) {
  for (const [name, [body, reason, head]] of Object.entries(cases)) {
    it(name, () => {
      const { html, findings } = migrate(page(body, head));
      assert.equal(html, page(body, head));
      assert.match(findings.map(({ text }) => text).join('\n'), reason);
    });
  }
}

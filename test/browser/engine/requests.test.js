import { expect } from '@open-wc/testing';
import { expectSameAsInline } from '../../support/compare-with-inline.js';
import { external, raw, script, slot, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const BODY = 'log("ran")';
const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(BODY));
const integrity = `sha256-${btoa(String.fromCharCode(...new Uint8Array(digest)))}`;

const ATTRIBUTES = [
  ...['charset="utf-8"', 'charset="UTF-8"', 'charset="utf8"', 'charset=""'],
  ...[
    'crossorigin',
    'crossorigin="anonymous"',
    'crossorigin="use-credentials"',
    `crossorigin integrity="${integrity}"`,
  ],
  ...['referrerpolicy="no-referrer"', 'referrerpolicy="unsafe-url"', 'fetchpriority="high"', 'fetchpriority="low"'],
  ...[
    'type="text/javascript"',
    'language="JavaScript"',
    'nonce="abc"',
    'blocking="render"',
    'attributionsrc',
    'nomodule',
  ],
  ...['id="x" class="y" data-cfasync="false"', 'type="module" crossorigin="use-credentials"'],
];
const headers = { 'access-control-allow-origin': location.origin, 'access-control-allow-credentials': 'true' };

// A second request counts an impression twice. Each file's name tells which attributes were at fault.
describe('a script that must not be cached is requested as often as inline, whatever its attributes,', () => {
  const nameOf = (attributes) =>
    `${attributes.replace(/sha256.*/, '').replace(/\W+/g, '-')}${ATTRIBUTES.indexOf(attributes)}.js`;
  const files = Object.fromEntries(ATTRIBUTES.map((attributes) => [nameOf(attributes), { body: BODY, headers }]));
  const all = (more) => ATTRIBUTES.map((attributes) => external(nameOf(attributes), `${attributes} ${more}`)).join('');

  for (const [name, tag] of Object.entries({
    'in the markup': all(''),
    'when it is written': script(write(all(''))),
    'with defer': all('defer'),
    'with async': all('async'),
  })) {
    it(name, () => expectSameAsInline([tag], { files }));
  }
});

// Inline, WebKit asks for this one twice.
it('a script in another encoding than the page’s is requested once', async () => {
  const page = await openPage(slot('', raw(external('ad.js', 'charset="shift_jis"'))), {
    files: { 'ad.js': write('ad') },
  });
  expect([(await page.settled()).state, await page.requests()]).to.deep.equal(['filled', ['ad.js']]);
});

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import ejs from 'ejs';
import express from 'express';
import { listen } from '../../demo/network/index.ts';
import { deferredInsertion, supportFooter } from '../../src/node/server.ts';
import { chromiumSession } from '../support/chromium-session.js';

const VIEW = `<!doctype html><body>
<%- deferredInsertion(tag, { size: '222x111', placeholder, nonce }) %>
<p>The end</p><% if (hasLoader) { %><%- supportFooter({ nonce, timeout: '10s' }) %><% } %>`;
const TAG = '<script>document.write("<b>ad <!-- </xmp></template> --></b>")</script><!-- never closed';

describe('the template helper in Express with EJS', () => {
  const session = chromiumSession();

  for (const nonce of [undefined, 'r4nd0m']) {
    it(`reserves the space with no stylesheet, and fills it${nonce ? ', under a nonce policy' : ''}`, async (context) => {
      const app = express()
        .use(express.static('dist'))
        .get('/', (request, response) => {
          if (nonce) response.set('content-security-policy', `script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'`);
          response.send(
            ejs.render(VIEW, {
              deferredInsertion,
              supportFooter,
              nonce,
              tag: TAG,
              placeholder: '<i>Ad</i>',
              hasLoader: !request.query.early,
            }),
          );
        });
      const site = await listen(app);
      context.after(site.close);
      const look = (page) =>
        page.$eval('deferred-slot', (slot) => [slot.offsetHeight, slot.innerText, slot.nextElementSibling.textContent]);

      const early = await session.open(`${site.origin}/?early=1`);
      assert.deepEqual(await look(early), [111, '<i>Ad</i>', 'The end']);
      const page = await session.open(site.origin);
      await page.waitForSelector('[state=filled]');
      assert.deepEqual(await look(page), [111, 'ad', 'The end']);
      assert.deepEqual([...early.errors, ...page.errors], []);
    });
  }
});

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import express from 'express';
import { checker, command } from './checker.js';
import { adScript, page, slot, testSite } from './site.js';

describe('check, on a site that is not open to all', () => {
  const check = checker();
  const site = testSite();
  const scratch = mkdtempSync(join(tmpdir(), 'staging-'));
  after(() => rmSync(scratch, { recursive: true }));

  it('says where a cookie wall has sent it, and names the option that passes it', async () => {
    const wall = site.serve('<h1>Cookies?</h1>');
    const { verdict, reason } = await check(site.serve((request, response) => response.redirect(wall)));
    assert.equal(verdict, 'not checked');
    assert.match(reason, new RegExp(`^it ends at ${wall}, which has no slots.*--cookie`));
  });

  it('names the options for a login, also when the password is wrong', async () => {
    const url = site.serve((request, response) => response.status(401).set('www-authenticate', 'Basic').send('No'));
    await assert.rejects(check(url), /--cookie or --header, or put USER:PASSWORD@/);
    await assert.rejects(check(url, { access: { login: { username: 'a', password: 'b' } } }), /status 401.*--header/);
  });

  it('says that an older loader cannot be asked what it ran', async () => {
    const older = `<script>customElements.define('deferred-slot', class extends HTMLElement { state = 'filled' })</script>`;
    await assert.rejects(check(site.serve(older + slot('Ad'))), /has an older loader.*copy node_modules/);
  });

  it('takes a certificate, a login, a cookie and a header, and tells them to nobody else', async (context) => {
    const heard = [];
    const thirdParty = site
      .serve((request, response) => {
        heard.push(JSON.stringify(request.headers));
        response.status(401).set('www-authenticate', 'Basic').end();
      })
      .replace('127.0.0.1', 'localhost');
    const tag = `<script>document.write(document.cookie)</script>${adScript('zone=1')}`;
    const html = page(`${slot(tag)}<script src="${thirdParty}"></script><script src="/leave"></script>`);
    const app = express()
      .use(({ headers }, response, next) => {
        if (headers.authorization !== `Basic ${btoa('editor:hunter/2')}`)
          return response.status(401).set('www-authenticate', 'Basic').end();
        const isKnown = headers['x-preview'] === 'hunter3' && headers.cookie === 'consent=hunter4; seen=1';
        return isKnown ? next() : response.status(403).end();
      })
      .use(express.static('dist'))
      .get('/leave', (request, response) => response.redirect(`${thirdParty}?redirected`))
      .get('/', (request, response) => response.send(site.fill(html)));

    const [key, cert] = [join(scratch, 'key.pem'), join(scratch, 'cert.pem')];
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=staging'.split(' ');
    execFileSync('openssl', [...request, '-keyout', key, '-out', cert], { stdio: 'ignore' });
    const server = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, app).listen(0, '127.0.0.1');
    context.after(() => server.close());
    await once(server, 'listening');
    const address = `127.0.0.1:${server.address().port}/`;

    await assert.rejects(check(`https://${address}`), /ERR_CERT_.*add --insecure/);

    const report = join(scratch, 'report.html');
    const secrets = ['--header', 'X-Preview: hunter3', '--cookie', 'consent=hunter4', '--header', 'Cookie: seen=1'];
    const url = `https://editor:hunter%2F2@${address}`;
    const { status, stdout, stderr } = await command(['check', '--insecure', ...secrets, '--report', report, url]);
    assert.ok(stdout.startsWith(`https://${address}: same as inline (1 slot)`), stdout + stderr);
    assert.deepEqual([status, heard.length], [0, 2]);
    assert.doesNotMatch([stdout, stderr, readFileSync(report, 'utf8'), ...heard].join(), /hunter|"authorization/);
  });

  it('prints no password that is in a mistyped command', async () => {
    for (const words of [
      ['check', 'https://editor:hunter/2@staging.example/'],
      ['check', 'editor:hunter2@staging.example'],
      ['check', 'ftp://editor:hunter2@staging.example'],
      ['https://editor:hunter2@staging.example/'],
    ]) {
      const { status, stderr } = await command(words);
      assert.match(stderr, /editor:\*\*\*@staging/);
      assert.equal(status, 2);
    }
  });
});

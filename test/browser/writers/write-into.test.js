import { expect } from '@open-wc/testing';
import { CREATIVE, external, held, script, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const files = { 'ad.js': write(CREATIVE), 'late.js': held('log("ran")') };
const failureOf = (promise) =>
  promise.then(
    () => expect.fail('it resolved'),
    (error) => error,
  );

describe('DeferredSlots.write', () => {
  let page;
  const run = (html, options) => page.window.DeferredSlots.write(page.$('#box'), page.fill(html), options);
  beforeEach(async () => {
    page = await openPage('<div id="box">kept </div>', { files });
  });

  it('appends a tag, and resolves with its scripts and errors once it has run', async () => {
    const { scripts, errors } = await run(`${external('missing.js')}${external('ad.js')} end`);
    expect(page.$('#box').innerText).to.equal('kept Buy now end');
    expect([...scripts.map(({ ok }) => ok), errors.length]).to.deep.equal([false, true, 1]);
  });

  it('stops at its timeout', async () => {
    expect((await failureOf(run(external('late.js'), { timeout: 50 }))).name).to.equal('TimeoutError');
    await page.release('late.js');
    await page.catchUp();
    expect(page.logs()).to.be.empty;
  });

  it('stops with its signal', async () => {
    const controller = new page.window.AbortController();
    const failure = failureOf(run(external('late.js'), { signal: controller.signal }));
    await page.requested('late.js');
    controller.abort('changed my mind');
    expect(await failure).to.equal('changed my mind');
    await page.release('late.js');
    await page.catchUp();
    expect(page.logs()).to.be.empty;
  });

  it('does nothing with a signal that is already aborted', async () => {
    expect(
      await failureOf(run(CREATIVE + script('log("ran")'), { signal: page.window.AbortSignal.abort('no') })),
    ).to.equal('no');
    await page.catchUp();
    expect([page.$('#box').innerHTML, page.logs()]).to.deep.equal(['kept ', []]);
  });

  it('rejects past a limit', async () => {
    expect((await failureOf(run(script(`document.write('x'.repeat(6e6))`)))).message).to.contain('5 MB');
  });

  it('names the cause when it is given no element', async () => {
    expect((await failureOf(page.window.DeferredSlots.write('#box', CREATIVE))).message).to.contain('needs an element');
  });
});

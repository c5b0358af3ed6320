import { expect } from '@open-wc/testing';
import { treeOf } from '../../support/compare-with-inline.js';
import { CREATIVE, external, held, quote, script, write, WRITES_CREATIVE } from '../../support/markup.js';
import { openCalls, OURS } from './calls.js';

const AD = '<B class="creative">Buy now</>';

describe('postscribe(), unlike the original,', () => {
  let page;
  const open = async (options) => {
    page = await openCalls(OURS, options);
    return page;
  };
  const ending = () => ({ error: ({ msg }) => page.log(msg), done: () => page.log('done') });

  it('parses as the browser does', async () => {
    const { run, box, window } = await open();
    for (const html of [
      '1 < 2 <b><p>a</b>b</p><table>x<tr><td>y</table>',
      '<a xlink:href="#" @click="a">x</a><style>a {}</style><svg><g/><title>t</title></svg>',
      '<!doctype html><html><head><title>t</title></head><body>a &amp',
    ]) {
      box.replaceChildren();
      await run(box, html);
      expect(box.innerHTML).to.equal(
        Object.assign(window.document.createElement('div'), { innerHTML: html }).innerHTML,
      );
    }
  });

  it('gives a table the body that its rows need, and keeps what has no place there', async () => {
    const { run, $ } = await open({ body: '<table></table>' });
    await run($('table'), `${CREATIVE}<tr><td>${external('ad.js')}<tr><td>2`);
    expect(treeOf($('table'))).to.equal(`${AD}<TBODY><TR><TD>${AD}</></><TR><TD>2</></></>`);
  });

  it('writes into SVG and into a shadow tree', async () => {
    const { run, box, $ } = await open({ body: '<svg></svg>' });
    await run($('svg'), '<circle r="1"/><g/>');
    expect([...$('svg').children].map((shape) => shape.constructor.name)).to.deep.equal([
      'SVGCircleElement',
      'SVGGElement',
    ]);

    box.attachShadow({ mode: 'open' }).innerHTML = '<p></p>';
    await run(box.shadowRoot.firstChild, WRITES_CREATIVE + external('ad.js'));
    expect(treeOf(box.shadowRoot)).to.equal(`<P>${AD}${AD}</>`);
  });

  it('upgrades custom elements, before a script and after it', async () => {
    const { run, box, $$ } = await open({
      head: script(`customElements.define('x-ad', class extends HTMLElement {})`),
    });
    await run(box, `<x-ad></x-ad><div>${external('quiet.js')}<x-ad></x-ad></div><x-ad></x-ad>`);
    expect($$('x-ad:defined')).to.have.length(3);
  });

  it('cancels a running call, whose script then never runs', async () => {
    const { call, run, box, requested, release, catchUp, logs } = await open();
    const handle = call(box, `a${external('held.js')}never`, ending());
    const next = run(box, 'b');
    await requested('held.js');
    handle.cancel();
    handle.cancel();
    await next;
    await release('held.js');
    await catchUp();
    expect([treeOf(box), logs()]).to.deep.equal(['ab', ['done']]);
  });

  it('lets a tag cancel its own call', async () => {
    const { call, box, logs } = await open();
    call(box, `a${script(`postscribe(box, 'b'); postscribe.streams[0].abort(); ${write('never')}`)}never`, ending());
    expect([treeOf(box), logs()]).to.deep.equal(['ab', ['done']]);
  });

  it('frees the queue at a timeout', async () => {
    const { call, run, box, logs } = await open();
    call(box, `${external('silent.js')}never`, { ...ending(), timeout: 50 });
    await run(box, external('ad.js'));
    expect([treeOf(box), logs()]).to.deep.equal([AD, ['no end after 50 ms', 'done', 'ad.js']]);
  });

  it('frees the queue when the target’s frame goes', async () => {
    const { call, run, box, $, logs } = await open({ body: '<iframe srcdoc="a"></iframe>' });
    const { body } = $('iframe').contentDocument;
    call(body, external('silent.js'), ending());
    call(body, external('silent.js'));
    $('iframe').remove();
    await run(box, 'next');
    expect(logs()).to.deep.equal(['the frame of the target has gone', 'done']);
  });

  it('stops a tag that writes without end', async () => {
    const { run, box, logs } = await open();
    await run(box, script(`for (;;) document.write('x'.repeat(1e6))`), ending());
    expect(logs()).to.deep.equal(['passed the limit of 5 MB written', 'done']);
  });

  it('reports a failed script once by default, and goes on', async () => {
    const { run, box, errors } = await open();
    await run(box, `${external('missing.js')}end`);
    expect(treeOf(box)).to.equal('end');
    expect(errors()).to.have.length(1);
    expect(errors()[0]).to.match(/remote script failed http.*missing\.js/);
  });

  it('goes on after a hook or a function has thrown', async () => {
    const { call, box, window, errors, logs } = await open();
    const thrower = (name) => new window.Function(`throw new Error('${name}')`);
    window.eval(`function draw() { throw new Error('draw') }`);
    call(box, 'a', { afterDequeue: thrower('afterDequeue'), done: thrower('done') });
    call(box, window.draw, ending());
    call(box, 'b');
    expect(treeOf(box)).to.equal('ab');
    expect(errors().map((message) => message.split(' ').pop())).to.deep.equal(['afterDequeue', 'done', 'draw']);
    expect(logs().join()).to.match(/Error: draw - .*,done$/);
  });

  it('does not wait for a script that the browser will not fetch', async () => {
    const { run, box, window, warnings } = await open();
    await run(box, external('ad.js', 'type="text/plain"') + external('ad.js', 'nomodule'));
    expect(warnings()).to.be.empty;
    const detached = window.document.createElement('div');
    await run(detached, `${external('ad.js')}end`);
    expect(treeOf(detached)).to.equal('end');
    expect(warnings().join()).to.contain('the target is not in a page');
  });

  it('appends what a timer or a released script writes after done', async () => {
    const { run, box, release, until, $$ } = await open();
    const late = write(`<p>${external('ad.js')}`) + write('end</p>');
    await run(box, script(`setTimeout(() => { ${late} })`) + external('held.js', 'async'), { releaseAsync: true });
    await until(() => box.innerText.includes('end'));
    await release('held.js');
    await until(() => $$('i').length);
    expect(treeOf(box)).to.equal(`<P>${AD}end</><I>held</>`);
  });

  it('leaves a loading page its own writes and errors while a call waits', async () => {
    const call = script(
      `postscribe('#box', ${quote(external('held.js'))}, { error: () => log('error') }); ${write('a')}`,
    );
    const rest = script(`${write('b')} log('parsed'); throw new Error('own')`);
    const { until, release, logs, $ } = await open({ body: `<p>${call}${rest}</p>`, untilLoad: false });
    await until(() => logs().includes('parsed'));
    await release('held.js');
    await until(() => $('i'));
    expect([treeOf($('body')), logs()]).to.deep.equal(['<DIV id="box"><I>held</></><P>ab</>', ['parsed', 'held.js']]);
  });

  it('keeps the error handler that the page sets while a call waits', async () => {
    const { run, box, window, release, requested } = await open({ files: { 'sets.js': held('onerror = () => true') } });
    const running = run(box, external('sets.js'));
    await requested('sets.js');
    const handler = (window.onerror = () => {});
    await release('sets.js');
    await running;
    expect(window.onerror).to.equal(handler);
  });

  it('says so if the page has locked document.write', async () => {
    const head = script(`Object.defineProperty(document, 'write', { value: log, configurable: false })`);
    const { run, box, warnings } = await open({ head });
    await run(box, WRITES_CREATIVE);
    expect(warnings().join()).to.contain('another script has locked write');
  });

  it('runs under Trusted Types', async () => {
    const policy = `require-trusted-types-for 'script'; trusted-types deferred-slot`;
    const { run, box } = await open({ headers: { 'content-security-policy': policy } });
    await run(box, script(write(external('ad.js'))));
    expect(treeOf(box)).to.equal(AD);
  });

  it('names a target that it cannot find, and stays usable', async () => {
    const { call, box } = await open();
    for (const target of ['#none', '.box', null, { jquery: '3' }])
      expect(() => call(target, CREATIVE)).to.throw('needs an element');
    call(box, CREATIVE);
    expect(treeOf(box)).to.equal(AD);
  });
});

import { expect } from '@open-wc/testing';
import { CREATIVE, external, held, HOUSE_AD, raw, script, SILENT, slot, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const files = {
  'hop.js': write(external('ad.js')),
  'ad.js': write(CREATIVE),
  'silent.js': SILENT,
  'late.js': held(write(CREATIVE)),
};

for (const isolate of ['frame', 'sandbox']) {
  describe(`isolate="${isolate}"`, () => {
    const open = (tag, attributes = 'size=300x250 timeout=20s') =>
      openPage(
        `<p>Article</p>${slot(`id=s name=top isolate=${isolate} settle=30 ${attributes}`, raw(tag), HOUSE_AD)}`,
        { files },
      );

    it('fills a titled frame of exactly its size, and keeps globals and styles in', async () => {
      const page = await open(`<style>p { color: red }</style>${script('var leak = 1')}${external('hop.js')}`);
      const {
        state,
        attempts: [{ scripts, start, duration }],
      } = await page.settled();
      const frame = page.$('#s iframe');
      expect([state, frame.title, frame.offsetWidth, frame.offsetHeight]).to.deep.equal([
        'filled',
        'Advertisement top',
        300,
        250,
      ]);
      expect([page.window.leak, page.window.getComputedStyle(page.$('p')).color]).to.deep.equal([
        undefined,
        'rgb(0, 0, 0)',
      ]);
      expect(scripts.map(({ url, ok }) => [url.split('/').pop(), ok])).to.deep.equal([
        ['hop.js', true],
        ['ad.js', true],
      ]);
      expect(scripts[0].start).to.be.within(start - 5, start + duration);
    });

    const OUTCOMES = {
      'a beacon': ['<img src="{{ads}}/p.gif">', 'empty', /nothing/],
      'noFill() from a callback': [
        CREATIVE + script('Promise.resolve().then(() => 0).then(DeferredSlots.noFill)'),
        'empty',
        /no ad/,
      ],
      'a missing script': [external('missing.js'), 'error', /missing\.js/],
      // WebKit keeps the message of any error in a sandbox to itself.
      'a throw': [script('throw new Error("boom")'), 'error', /boom|Script error/],
      'an endless loop of writes': [
        script(`for (;;) document.write('<!--' + 'x'.repeat(9999) + '-->')`),
        'error',
        /5 MB/,
      ],
    };
    for (const [name, [tag, state, reason]] of Object.entries(OUTCOMES)) {
      it(`reports ${name} as ${state}`, async () => {
        const page = await open(tag);
        await page.reaches('#s', state);
        expect((await page.settled()).attempts[0].reason).to.match(reason);
        expect([page.$('iframe'), page.isShown('.house')]).to.deep.equal([null, true]);
      });
    }

    it('has the same deadline', async () => {
      expect((await (await open(external('silent.js'), 'timeout=200')).settled()).state).to.equal('timeout');
    });

    it('sends the beacon of a tag that says it has no ad', async () => {
      const page = await open(script(`${write('<img src="{{ads}}/p.gif">')} DeferredSlots.noFill()`));
      await page.settled();
      expect(await page.requests()).to.deep.equal(['p.gif']);
    });

    it('notices what is drawn in a shadow root later', async () => {
      const tag = `<div id="h" style="height:50px"></div>${script('h.attachShadow({ mode: "open" }); setTimeout(() => (h.shadowRoot.innerHTML = "Buy"), 200)')}`;
      expect((await (await open(tag)).settled()).state).to.equal('filled');
    });

    it('with no size, is as high as its content', async () => {
      const page = await open('<div style="height:222px">Buy</div>', '');
      await page.until(() => page.$('#s').offsetHeight === 222);
      expect(page.$('iframe').offsetWidth).to.equal(page.$('#s').offsetWidth);
    });

    it('with fit, is scaled from its content’s size', async () => {
      const page = await open('<div style="width:600px;height:200px">Buy</div>', 'size=150x90 fit=contain');
      const size = () =>
        ['width', 'height'].map((side) => Math.round(page.$('iframe')?.getBoundingClientRect()[side])).join();
      await page.until(() => size() === '150,50').catch(() => expect(size()).to.equal('150,50'));
    });

    it('shows an ad again after the slot is moved', async () => {
      const page = await open(script('parent.postMessage("drawn", "*")') + CREATIVE, '');
      page.window.addEventListener('message', ({ data }) => data === 'drawn' && page.window.log(data));
      await page.settled();
      const before = page.logs().length;
      page.$('p').before(page.$('#s'));
      await page.until(() => page.logs().length > before);
      expect(page.state('#s')).to.equal('filled');
    });

    const posts = (status, measures = '{ width: 0, height: 0, frameHeight: 0 }') =>
      script(
        `setInterval(() => parent.postMessage({ key: 'deferredSlotFrame', status: ${status}, timeOrigin: 0, measures: ${measures} }, '*'))`,
      );
    const STATUS = '{ scripts: [], errors: [], warnings: [], waits: [], isWaiting: true }';

    it('stops a tag whose frame posts a malformed status, with no error in the page', async () => {
      for (const tag of [
        posts('null'),
        posts('{ scripts: [null] }'),
        posts(`{ ...${STATUS}, warnings: [{ message: { toString: 1 } }] }`),
        posts(STATUS, 'null'),
      ]) {
        const page = await open(`<div></div>${tag}`);
        const { state, attempts } = await page.settled();
        expect([state, attempts[0].code, page.errors()]).to.deep.equal(['error', 'frame-status-invalid', []]);
        expect(attempts[0].warnings).to.be.empty;
      }
    });

    it('keeps its deadline, whatever its frame posts', async () => {
      expect((await (await open(posts(STATUS), 'timeout=500')).settled()).state).to.match(/timeout|empty/);
    });

    /** A slot with no size, whose widget runs the code that the test posts to it. */
    async function openWidget(markup) {
      const obeys = script('onmessage = ({ data }) => eval(data)');
      const page = await open(markup + obeys, 'timeout=1s');
      await page.reaches('#s', 'filled');
      page.tell = (code) => page.$('iframe').contentWindow.postMessage(code, '*');
      page.hasHeight = (height) => page.until(() => page.$('#s').offsetHeight === height, `a height of ${height}`);
      return page;
    }

    for (const css of ['', 'html, body { height: 100% }', 'body { min-height: 100vh }']) {
      it(`with no size, follows a widget that grows in equal steps and shrinks ${css}`, async () => {
        const page = await openWidget(`<style>${css}</style><div id="w" style="height:100px">Buy</div>`);
        for (const height of [100, 200, 300, 400, 2000, 50, 150]) {
          page.tell(`w.style.height = '${height}px'`);
          await page.hasHeight(height);
        }
      });
    }

    it('with no size, follows an animation to its end', async () => {
      const page = await openWidget('<div id="w" style="height:100px;transition:height .3s linear">Buy</div>');
      page.tell(`w.style.height = '500px'`);
      await page.hasHeight(500);
    });

    for (const style of ['height:100vh;padding:20px', 'height:200vh;padding:20px']) {
      it(`with no size, stops growing for a widget of ${style}`, async () => {
        const page = await openWidget(`<div id="w" style="${style}">Buy</div>`);
        page.tell('setInterval(() => (w.textContent = Math.random()), 5)');
        const heights = [];
        await page.until(() => heights.push(page.$('#s').offsetHeight) > 60);
        expect(heights.at(-1)).to.equal(heights.at(-15)).and.be.within(40, 400);
      });
    }

    /** What `code` gives inside the frame of a slot that stands at the `@` of `around`. */
    async function askInside(code, { around = '@', attributes = '', head = '' }) {
      const tag = `<b id="ad">Buy</b>${script(`parent.postMessage({ answer: ${code} }, '*')`)}`;
      const page = await openPage(around.replace('@', slot(`id=s isolate=${isolate} ${attributes}`, raw(tag))), {
        head: head + script('addEventListener("message", ({ data }) => data.answer && log(data.answer))'),
        loader: script(
          `document.head.appendChild(document.createElement('script')).src = origin + '/dist/deferred-slot.js'`,
        ),
      });
      await page.until(() => page.logs().length);
      return { page, answer: page.logs()[0] };
    }

    for (const attributes of ['', 'size=300x50']) {
      it(`keeps a centred ad centred ${attributes}`, async () => {
        const { page, answer } = await askInside('ad.offsetLeft + ad.offsetWidth / 2', {
          around: '<center>@</center>',
          attributes,
        });
        expect(page.$('iframe').getBoundingClientRect().x + Number(answer)).to.be.closeTo(500, 1);
      });
    }

    it('takes the page’s direction, text colour and base address', async () => {
      const { page, answer } = await askInside(
        '[getComputedStyle(ad).direction, getComputedStyle(ad).color, document.baseURI]',
        {
          around: '<div dir="rtl" style="color:red">@</div>',
          head: '<base href="{{ads}}/">',
        },
      );
      expect(answer).to.equal(page.fill('rtl,rgb(255, 0, 0),{{ads}}/'));
    });

    for (const head of ['<style>:root { color-scheme: dark }</style>', '<meta name="color-scheme" content="dark">']) {
      it(`takes the colour scheme of ${head}`, async () => {
        expect((await askInside('getComputedStyle(ad).colorScheme', { head })).answer).to.equal('dark');
      });
    }

    it('takes no message from another window', async () => {
      const page = await open(external('late.js'));
      await page.requested('late.js');
      page.window.postMessage(
        {
          key: 'deferredSlotFrame',
          status: { scripts: [], errors: [], warnings: [], saidNoAd: true },
          timeOrigin: 0,
          measures: {},
        },
        '*',
      );
      await page.catchUp();
      await page.release('late.js');
      expect((await page.settled()).state).to.equal('filled');
    });
  });
}

describe('a tag reaches the page', () => {
  const tag = script('try { parent.document.title = location.protocol } catch (error) {}') + CREATIVE;
  for (const [isolate, title] of [
    ['frame', 'http:'],
    ['sandbox', 'Test'],
  ]) {
    it(`${isolate === 'frame' ? 'and its address from a frame' : 'not at all from a sandbox'}`, async () => {
      const page = await openPage(slot('', raw(tag, `isolate=${isolate}`)));
      await page.settled();
      expect(page.window.document.title).to.equal(title);
    });
  }
});

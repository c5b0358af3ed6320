import { expect } from '@open-wc/testing';
import { CREATIVE, external, held, HOUSE_AD, raw, script, SILENT, slot, write } from '../../../support/markup.js';
import { openPage } from '../../../support/open-page.js';

const BANNER = { type: 'image/svg+xml', body: '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"/>' };

const OUTCOMES = {
  filled: {
    text: 'Buy',
    'an image': '<img src="{{ads}}/banner.svg">',
    'a frame': '<iframe></iframe>',
    'a canvas': '<canvas></canvas>',
    'an SVG': '<svg width="9" height="9"></svg>',
    'a form control': '<input>',
    'a background image': '<div style="height:9px;background:url({{ads}}/p.gif)"></div>',
    'text in a shadow root': `<div id="h"></div>${script('h.attachShadow({ mode: "open" }).innerHTML = "<p>Buy"')}`,
    'something visible inside something hidden':
      '<div style="visibility:hidden"><b style="visibility:visible">Buy</b></div>',
    'an ad beside a failed script': external('missing.js') + CREATIVE,
  },
  empty: {
    nothing: '',
    'white space': ' &nbsp;&#x200b;<br>',
    'a beacon': '<img src="{{ads}}/p.gif">',
    'a beacon whose server is silent': '<img src="{{ads1}}/silent.gif" width="1" height="1">',
    'a broken image': '<img src="{{ads}}/missing.png">',
    'a tiny frame': '<iframe width="1" height="1" frameborder="0"></iframe>',
    'a tiny frame with its default border': '<iframe width="1" height="1"></iframe>',
    'a beacon with a border': '<img src="{{ads}}/p.gif" border="2">',
    'positioned text that its holder clips':
      '<div style="position:relative;height:0;overflow:hidden"><p style="position:absolute">Buy</p></div>',
    'an empty sized box': script(write('<div style="width:300px;height:250px"></div>')),
    'hidden text': '<p hidden>a</p><p style="visibility:hidden">b</p><p style="opacity:0">c</p>',
    'clipped text': '<div style="height:0;overflow:hidden">Buy</div>',
    'text parked off the page': '<p style="position:absolute;left:-9999px">Buy</p>',
    'a style sheet and a noscript': '<style>p{}</style><noscript>Buy</noscript>',
    'an async script that has left nothing': external('nothing.js', 'async'),
    'an injected script that has left nothing': script(
      'document.head.appendChild(document.createElement("script")).src = "{{ads}}/nothing.js"',
    ),
    'a hidden box and a script': '<div hidden></div><p style="visibility:hidden"></p>' + external('nothing.js'),
    'a beacon in a box, and a script': '<div><img src="{{ads}}/p.gif"></div>' + external('nothing.js'),
    'a tiny frame and a script': '<iframe width="1" height="1"></iframe>' + external('nothing.js'),
    'a timer that is still to come': script('setTimeout(function () {}, 60000)'),
  },
  error: {
    'a missing script': external('missing.js'),
    'a dropped connection': external('reset.js', '', 2),
    'a throw': `<div></div>${script('throw new Error("x")')}`,
    'an async script that is missing': external('missing.js', 'async'),
    'an async script that throws': external('throws.js', 'async'),
  },
};

const STILL_EXPECTED = {
  'an async script with a box': '<div></div>' + external('nothing.js', 'async'),
  'an async script with a hidden box': '<div hidden></div>' + external('nothing.js', 'async'),
  'an async script that polls': external('polls.js', 'async'),
  'an injected script with a box':
    '<div></div>' + script('document.head.appendChild(document.createElement("script")).src = "{{ads}}/nothing.js"'),
  'a module': '<script type="module">0</script>',
  'a queued unit': `<ins></ins>${script('(window.queue = []).push(1)')}`,
  'a unit that holds its own script': `<div id="gpt">\n${script('window.cmd = []')}\n</div>`,
};

const files = {
  'banner.svg': BANNER,
  'silent.gif': SILENT,
  'reset.js': { reset: true },
  'throws.js': 'null.x',
  'nothing.js': '',
  'polls.js': 'setInterval(function () {}, 20)',
};

describe('fill detection', () => {
  for (const [state, tags] of Object.entries(OUTCOMES)) {
    for (const [name, tag] of Object.entries(tags)) {
      it(`${name} is ${state}`, async () => {
        const page = await openPage(slot('settle=30 timeout=20s', raw(tag), HOUSE_AD), { files });
        expect((await page.settled()).state).to.equal(state);
      });
    }
  }

  for (const [name, tag] of Object.entries(STILL_EXPECTED)) {
    it(`${name} gets until its deadline`, async () => {
      const page = await openPage(slot('settle=50 timeout=600', raw(tag), HOUSE_AD), { files });
      expect((await page.settled()).state).to.equal('timeout');
    });
  }

  it('takes no long task for quiet time', async () => {
    const poller = `setInterval(function () { if (window.hasStalled) { hasStalled = false; ${write(CREATIVE)} } }, 20)`;
    const page = await openPage(slot('id=s settle=200', raw(`${external('poller.js', 'async')}`), HOUSE_AD), {
      files: { 'poller.js': `${poller}; log('polls')` },
    });
    await page.until(() => page.logs().length);
    // The change asks for a look, which comes straight after the frame in which the page stalls.
    page.$('deferred-content').title = 'changed';
    page.window.requestAnimationFrame(() => {
      const end = performance.now() + 500;
      while (performance.now() < end) page.window.hasStalled = true;
    });
    expect((await page.settled()).state).to.equal('filled');
  });

  it('waits past the quiet time for a creative that has no size until it arrives', async () => {
    const page = await openPage(slot('id=s settle=0', raw('<img src="{{ads1}}/slow.svg">'), HOUSE_AD), {
      files: { 'slow.svg': { ...BANNER, hold: true } },
    });
    await page.requested('slow.svg');
    await page.catchUp();
    await page.release('slow.svg');
    expect((await page.settled()).state).to.equal('filled');
  });

  it('needs `ready` to match', async () => {
    const page = await openPage(slot('id=s ready=.creative', raw(`Advertisement${external('ad.js', 'async')}`)), {
      files: { 'ad.js': held(write(CREATIVE)) },
    });
    await page.requested('ad.js');
    await page.catchUp();
    expect(page.state('#s')).to.equal('loading');
    await page.release('ad.js');
    expect((await page.settled()).state).to.equal('filled');
  });

  it('requests the beacons of a tag that it removes at once', async () => {
    const beacons = '<img src="{{ads}}/a.gif" width=1><img src="{{ads}}/b.gif" width=1 loading=lazy>';
    const page = await openPage(slot('', raw(script(`${write(beacons)} DeferredSlots.noFill()`)), HOUSE_AD));
    await Promise.all([page.settled(), page.requested('a.gif'), page.requested('b.gif')]);
    expect(page.$('img')).to.be.null;
  });
});

import { expect } from '@open-wc/testing';
import {
  CREATIVE,
  external,
  held,
  HOUSE_AD,
  quote,
  raw,
  script,
  SILENT,
  slot,
  SPACER,
  write,
} from '../../../support/markup.js';
import { openPage } from '../../../support/open-page.js';

const BANNER = { type: 'image/svg+xml', body: '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"/>' };
const DRAW = `unit.innerHTML = ${quote(CREATIVE)}`;
const UNIT = '<div id="unit"></div>';
const hasty = (tag, attributes = '') => slot(`id=s timeout=1s settle=100 ${attributes}`, raw(tag), HOUSE_AD);

/** Waits until more than the deadline of a `hasty` slot has passed, by seeing a slot with a longer one time out. */
async function outlastDeadline(page) {
  const witness = page.window.document.createElement('deferred-slot');
  witness.setAttribute('timeout', '1200');
  witness.tag = page.fill(external('silent.js', '', 3));
  page.window.document.body.append(witness);
  expect((await witness.settled).state).to.equal('timeout');
}

async function expectKept(page) {
  expect((await page.settled('#s')).state).to.equal('filled');
  expect(page.isShown('.house')).to.be.false;
}

describe('an ad that its script asks for', () => {
  const REQUESTS = {
    fetch: `fetch('{{ads}}/ad.json', { mode: 'no-cors' }).then(() => { ${DRAW} })`,
    XMLHttpRequest: `var request = new XMLHttpRequest(); request.onloadend = () => { ${DRAW} };
      request.open('GET', '{{ads}}/ad.json'); request.send()`,
  };
  for (const [name, code] of Object.entries(REQUESTS)) {
    it(`with ${name} outlasts the quiet time`, async () => {
      const page = await openPage(slot('id=s settle=100 timeout=20s', raw(UNIT + external('tag.js')), HOUSE_AD), {
        files: { 'tag.js': code, 'ad.json': held('{}'), 'silent.js': SILENT },
      });
      await outlastDeadline(page);
      await page.release('ad.json');
      await expectKept(page);
    });
  }
});

describe('out of sight', () => {
  const LAZY = {
    image: '<img loading="lazy" src="{{ads}}/banner.svg">',
    library: UNIT + external('lazy.js'),
    'image library': '<img data-src="{{ads}}/banner.svg">',
  };
  const files = {
    'banner.svg': BANNER,
    'silent.js': SILENT,
    'nothing.js': '',
    'lazy.js': `new IntersectionObserver((seen) => { if (seen.pop().isIntersecting) ${DRAW} }).observe(unit)`,
  };
  const head = script(
    `addEventListener('scroll', () => document.querySelectorAll('[data-src]').forEach((image) => (image.src = image.dataset.src)))`,
  );
  const farDown = (html) => openPage(`${SPACER.repeat(3)}${html}<p id="end">End</p>`, { files, head });

  for (const layout of ['box', 'contents']) {
    it(`what is lazy waits for the reader, with layout="${layout}"`, async () => {
      const slots = Object.values(LAZY).map((tag) => hasty(tag, `layout=${layout}`));
      const page = await farDown(slots.join(''));
      await outlastDeadline(page);
      page.$('#end').scrollIntoView();
      const reports = await Promise.all(page.$$('#s').map(({ settled }) => settled));
      expect(reports.map(({ state }) => state)).to.deep.equal(['filled', 'filled', 'filled']);
    });
  }

  it('a tag that never draws holds no `after` back, and times out once it is seen', async () => {
    const page = await farDown(hasty(UNIT + external('nothing.js', 'async')) + slot('id=next after=s', raw(CREATIVE)));
    await page.reaches('#next', 'filled');
    expect(page.state('#s')).to.equal('loading');
    page.$('#end').scrollIntoView();
    await page.reaches('#s', 'timeout');
  });

  it('an async tag that has left nothing is empty without the reader', async () => {
    const page = await farDown(slot('id=s timeout=60s settle=50', raw(external('nothing.js', 'async')), HOUSE_AD));
    expect((await page.settled()).state).to.equal('empty');
  });

  it('a blocking tag that has left a box is empty at its deadline without the reader', async () => {
    const page = await farDown(hasty(UNIT + external('nothing.js')));
    const { state, duration } = await page.settled();
    expect(state).to.equal('empty');
    expect(duration).to.be.at.least(990);
  });

  it('a silent blocking script times out, and a blank tag is empty', async () => {
    const page = await farDown(hasty(UNIT + external('silent.js')) + slot('id=blank settle=0', raw(UNIT)));
    await page.reaches('#s', 'timeout');
    await page.reaches('#blank', 'empty');
  });
});

describe('in a hidden tab', () => {
  // The tests' own tab is always shown, so a hidden one is imitated.
  const head = script(`var frames1 = [], nativeFrame = requestAnimationFrame;
    Object.defineProperty(document, 'hidden', { get: () => Boolean(frames1) });
    requestAnimationFrame = (run) => (frames1 ? frames1.push(run) : nativeFrame(run));
    function showTab() {
      frames1.forEach((run) => nativeFrame(run));
      frames1 = null;
      document.dispatchEvent(new Event('visibilitychange'));
    }`);

  it('neither the quiet time nor the deadline passes', async () => {
    const page = await openPage(
      hasty(UNIT + external('tag.js')) + slot('id=silent timeout=50', raw(external('silent.js', '', 1))),
      {
        head,
        files: { 'tag.js': `requestAnimationFrame(() => { ${DRAW} })`, 'silent.js': SILENT },
      },
    );
    await page.until(() => page.$('#s').report?.duration > 1300);
    expect([page.state('#s'), page.state('#silent')]).to.deep.equal(['loading', 'loading']);
    page.window.showTab();
    await expectKept(page);
    await page.reaches('#silent', 'timeout');
  });
});

describe('in a panel', () => {
  const panels = (html) =>
    `<div class="panel" style="display:none">${html}</div><details>${html}</details>` +
    `<div class="panel" style="height:0;overflow:hidden;visibility:hidden">${html}</div>`;

  for (const attributes of ['', 'layout=contents', 'isolate=frame', 'isolate=sandbox']) {
    it(`an ad is there when it opens ${attributes}`, async () => {
      const patient = slot(`id=s timeout=20s settle=300 ${attributes}`, raw(script(write(CREATIVE))), HOUSE_AD);
      const page = await openPage(panels(attributes.includes('isolate') ? patient : hasty(CREATIVE, attributes)), {
        files: { 'silent.js': SILENT },
      });
      await outlastDeadline(page);
      for (const panel of page.$$('.panel')) panel.style.cssText = '';
      page.$('details').open = true;
      const reports = await Promise.all(page.$$('#s').map(({ settled }) => settled));
      expect(reports.map(({ state }) => state)).to.deep.equal(['filled', 'filled', 'filled']);
      expect(page.$('.house')).to.be.null;
    });
  }

  it('an ad that only `visibility` hid is there when the page shows it', async () => {
    const page = await openPage(
      `<style>.shut { visibility: hidden }</style><div class="shut">${hasty(CREATIVE)}</div>`,
      {
        files: { 'silent.js': SILENT },
      },
    );
    await outlastDeadline(page);
    page.$('.shut').className = '';
    await expectKept(page);
  });

  it('a tag that left nothing falls back at once', async () => {
    const page = await openPage(`<div hidden>${hasty(external('missing.js'))}</div>`);
    await page.reaches('#s', 'error');
  });

  it('an ad stays when the page closes it', async () => {
    const page = await openPage(`<div id="panel">${hasty(CREATIVE)}</div>`, { files: { 'silent.js': SILENT } });
    await page.settled();
    page.$('#panel').hidden = true;
    await outlastDeadline(page);
    page.$('#panel').hidden = false;
    await expectKept(page);
  });
});

describe('an ad that escapes a holder with no size', () => {
  for (const position of ['fixed', 'absolute']) {
    it(`by position: ${position} ends the waterfall`, async () => {
      const anchor = `<div style="width:0;height:0;overflow:hidden"><p style="position:${position};bottom:0">Buy</p></div>`;
      const page = await openPage(slot('id=s settle=0', raw(anchor), raw(external('next.js')), HOUSE_AD));
      await expectKept(page);
      expect(await page.requests()).to.be.empty;
    });
  }
});

describe('`filled`', () => {
  const IMAGE = '<a href="#"><img src="{{ads}}/banner.png" width="300" height="50"></a>';
  const files = { 'banner.png': { hold: true, status: 404 }, 'silent.js': SILENT };
  const head = script('addEventListener("slot-settle", ({ target, detail }) => target.id && log(detail.state))');

  for (const attributes of ['', 'layout=contents', 'isolate=frame', 'isolate=sandbox']) {
    it(`is withdrawn when the image fails ${attributes}`, async () => {
      const page = await openPage(slot(`id=s timeout=20s settle=0 ${attributes}`, raw(IMAGE), HOUSE_AD), {
        files,
        head,
      });
      await page.reaches('#s', 'filled');
      await page.release('banner.png');
      await page.until(() => page.isShown('.house'));
      expect(page.logs()).to.deep.equal(['filled', 'empty']);
    });
  }

  it('is withdrawn without waiting for the quiet time when the image fails', async () => {
    const page = await openPage(slot('id=s timeout=60s settle=60s', raw(IMAGE), HOUSE_AD), { files });
    await page.reaches('#s', 'filled');
    await page.release('banner.png');
    await page.reaches('#s', 'empty');
  });

  for (const rule of ['display:none', 'visibility:hidden', 'height:0']) {
    it(`gives way to the next tag when a blocker’s sheet gives the frame ${rule}`, async () => {
      const page = await openPage(
        slot('id=s layout=contents timeout=20s settle=0', raw('<iframe></iframe>'), raw(CREATIVE)),
      );
      await page.settled();
      page.window.document.head.insertAdjacentHTML('beforeend', `<style>iframe { ${rule} }</style>`);
      await page.until(() => page.isShown('.creative'));
      expect((await page.settled()).attempts.map(({ state }) => state)).to.deep.equal(['empty', 'filled']);
    });
  }

  it('is withdrawn when a lazy image fails as the reader arrives', async () => {
    const page = await openPage(SPACER.repeat(3) + hasty(IMAGE.replace('<img', '<img loading="lazy"')), { files });
    await outlastDeadline(page);
    await page.release('banner.png');
    page.$('#s').scrollIntoView();
    await page.until(() => page.isShown('.house'));
  });

  it('is withdrawn when the image fails only after the deadline', async () => {
    const page = await openPage(hasty(IMAGE), { files });
    await outlastDeadline(page);
    await page.release('banner.png');
    await page.until(() => page.isShown('.house'));
  });

  it('stands after the deadline', async () => {
    const page = await openPage(hasty(CREATIVE), { files, head });
    await outlastDeadline(page);
    page.$('.creative').remove();
    await outlastDeadline(page);
    expect(page.logs()).to.deep.equal(['filled']);
  });

  it('stands when the reader closes the ad', async () => {
    const page = await openPage(hasty('<button onclick="this.remove()">Close</button>'), { files, head });
    await page.settled();
    page.$('button').click();
    await outlastDeadline(page);
    expect(page.logs()).to.deep.equal(['filled']);
  });

  it('stands while the ad is blank between two creatives', async () => {
    const page = await openPage(slot('id=s timeout=100 settle=20s', raw(CREATIVE), HOUSE_AD), { files, head });
    await page.settled();
    page.$('.creative').hidden = true;
    await outlastDeadline(page);
    expect(page.logs()).to.deep.equal(['filled']);
  });
});

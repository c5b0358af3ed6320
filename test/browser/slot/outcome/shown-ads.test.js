import { expect } from '@open-wc/testing';
import { CREATIVE, external, HOUSE_AD, raw, script, slot, write } from '../../../support/markup.js';
import { openPage } from '../../../support/open-page.js';

const files = {
  'banner.svg': { type: 'image/svg+xml', body: '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"/>' },
  'frame.js': write('<div id="holder">Advertisement <iframe></iframe></div><div></div>'),
  'bare-frame.js': write('<iframe></iframe><div></div>'),
};
const head = script('addEventListener("slot-settle", ({ target, detail }) => target.id && log(detail.state))');
const FRAME = '<div id="holder"><iframe id="ad"></iframe></div>';
const IMAGE = '<img id="ad" width="90" height="30" src="{{ads}}/banner.svg">';

/** Waits for longer than the quiet time of the slot under test, by seeing another slot's pass. */
async function outlastQuietTime(page) {
  const witness = page.window.document.createElement('deferred-slot');
  witness.setAttribute('settle', '200');
  witness.tag = ' ';
  page.window.document.body.append(witness);
  await witness.settled;
}

describe('an ad that has shown stays', () => {
  const CHANGES = {
    'text that fades out': ['<b id="ad">Buy</b>', 'ad.style.opacity = 0'],
    'text that closes itself': ['<b id="ad">Buy</b>', 'ad.remove()'],
    'a rotator whose next image is broken': [IMAGE, 'ad.src = "{{ads}}/missing.png"'],
    '"Loading", followed by a frame that has yet to size itself': [
      '<div id="ad">Loading</div>',
      `ad.innerHTML = '<iframe style="height:0;border:0"></iframe>'`,
    ],
    'a frame that fades out': [FRAME, 'holder.style.opacity = 0'],
    'a frame that its tag hides': [FRAME, 'holder.style.display = "none"'],
    'a frame that its tag removes': [FRAME, 'ad.remove()'],
  };
  for (const [name, [markup, change]] of Object.entries(CHANGES)) {
    it(name, async () => {
      const acts = script(
        `var timer = setInterval(() => { if (window.go) { clearInterval(timer); ${change}; log('changed') } }, 10)`,
      );
      const page = await openPage(slot('id=s timeout=60s settle=20', raw(markup + acts), HOUSE_AD), { files, head });
      await page.settled();
      await page.until(() => page.$('img')?.complete ?? true);
      await page.catchUp();
      page.window.go = true;
      await page.until(() => page.logs().length > 1);
      await outlastQuietTime(page);
      expect(page.logs()).to.deep.equal(['filled', 'changed']);
    });
  }

  it('a frame that the page’s animation library fades out', async () => {
    const page = await openPage(slot('id=s timeout=60s settle=20', raw(FRAME), HOUSE_AD), { head });
    await page.settled();
    page.$('#holder').style.opacity = 0;
    await outlastQuietTime(page);
    expect(page.logs()).to.deep.equal(['filled']);
  });

  it('in an isolated slot', async () => {
    const page = await openPage(slot('id=s isolate=frame timeout=60s settle=20', raw(CREATIVE), HOUSE_AD), { head });
    await page.settled();
    page.$('iframe').contentDocument.querySelector('.creative').remove();
    await outlastQuietTime(page);
    expect(page.logs()).to.deep.equal(['filled']);
  });

  it('until it says that it has no ad', async () => {
    const page = await openPage(slot('id=s', raw(CREATIVE), HOUSE_AD));
    await page.settled();
    page.$('.creative').dataset.adStatus = 'unfilled';
    await page.reaches('#s', 'empty');
  });
});

describe('a blocker brings the fallback before the deadline', () => {
  const BLOCKS = {
    'with an inline style': [
      'bare-frame.js',
      (page) => page.$('iframe').style.setProperty('display', 'none', 'important'),
    ],
    'with a sheet that hides the frame and its label': [
      'frame.js',
      (page) => page.window.document.head.insertAdjacentHTML('beforeend', '<style>#holder { display: none }</style>'),
    ],
    'by removing the frame': ['bare-frame.js', (page) => page.$('iframe').remove()],
  };
  for (const [name, [file, block]] of Object.entries(BLOCKS)) {
    it(name, async () => {
      const page = await openPage(slot('id=s timeout=60s settle=20', raw(external(file)), HOUSE_AD), { files });
      await page.settled();
      await page.catchUp();
      block(page);
      await page.until(() => page.isShown('.house'));
    });
  }
});

describe('an ad that is on its way is waited for', () => {
  const DRAW = `document.querySelector('#s deferred-content').append('Buy')`;
  const JSON_ANSWER = { body: '{}', headers: { 'access-control-allow-origin': '*' } };
  const addsBundle = `document.head.appendChild(document.createElement('script')).src = '{{ads}}/bundle.js'`;
  const TAGS = {
    'a written box and a push to a queue': script(`${write('<div></div>')} (window.units = []).push(1)`),
    'a written box and a call to the page’s library': script(`${write('<div></div>')} enqueue(1)`),
    'an empty box and a blocking script': `<div></div>${external('nothing.js')}`,
    'an empty inline element and a blocking script': `<ins></ins>${external('nothing.js')}`,
    'a frame that is still loading': '<iframe src="{{ads1}}/frame.html" style="height:0;border:0"></iframe>',
    'a script that is added from a fetch’s callback': external('fetches.js'),
    'a script that is added from an XMLHttpRequest’s callback': external('requests.js'),
    'an async script’s timer': external('waits.js', 'async'),
  };
  const files = {
    'nothing.js': '',
    'frame.html': { hold: true, body: '' },
    'bundle.js': { hold: true, body: '' },
    'form.json': JSON_ANSWER,
    'fetches.js': `fetch('{{ads}}/form.json').then((answer) => answer.json()).then(() => { ${addsBundle} })`,
    'requests.js': `var x = new XMLHttpRequest(); x.onload = () => { ${addsBundle} }; x.open('GET', '{{ads}}/form.json'); x.send()`,
    'waits.js': 'setTimeout(() => {}, 30000)',
  };
  for (const [name, tag] of Object.entries(TAGS)) {
    it(name, async () => {
      const page = await openPage(slot('id=s timeout=60s settle=20', raw(tag), HOUSE_AD), {
        files,
        head: script('function enqueue() {}'),
      });
      await page.reaches('#s', 'loading');
      await page.catchUp();
      await outlastQuietTime(page);
      expect(page.state('#s')).to.equal('loading');
      page.window.eval(DRAW);
      await page.reaches('#s', 'filled');
    });
  }

  it('and ends as `empty` if it never comes', async () => {
    const page = await openPage(
      slot('settle=0 timeout=400', raw(TAGS['a written box and a push to a queue']), HOUSE_AD),
    );
    const { state, duration } = await page.settled();
    expect(state).to.equal('empty');
    expect(duration).to.be.at.least(390);
  });
});

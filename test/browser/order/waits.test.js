import { expect } from '@open-wc/testing';
import { MANUAL_CLOCK } from '../../support/clock.js';
import { CREATIVE, external, held, raw, script, SILENT, slot, write, WRITES_CREATIVE } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const SHOW = `function show() { ${write(CREATIVE)} }`;
const files = { 'silent.js': SILENT, 'ad.js': write(CREATIVE), 'lib.js': held(SHOW) };
const silentSlot = (tag = '', host = 1) => slot('id=dead timeout=60s', raw(tag + external('silent.js', '', host)));
const firstAttempt = async (page) => (await page.settled('#s')).attempts[0];
const isHeld = (page) => page.until(() => page.$('#s').report?.attempts[0]?.waits.length);

describe('a silent stranger delays no tag that', () => {
  const STRANGERS = {
    'sniffs for old browsers': script('if (window.attachEvent || window.opera) new ActiveXObject("x")'),
    'has names of its own': script(`
      var a = 1, b; const { c } = {}; let d = { key: 1, other: /a"b/g }; function e(f, g) { var h, i; return f.x + g + h + i }
      [].forEach((j, k) => j.x); [].map(l => l.y); try { m = 2 } catch (n) { n.message } // nothing()
      /* nor() */ 'this(' + "that(" + \`those(\`; for (var o in {}) o.length`),

    'uses an element that it writes': script(`${write('<p id="mine"></p>')} mine.title = 'x'`),
    'queues a command': script(
      'window.tags = window.tags || { cmd: [] }; tags.cmd.push(function () { tags.display() })',
    ),
    'will call its own library': script('function onAnswer() { Library.draw() }') + external('ad.js', 'async'),
    'reads an optional setting': script('var query = window.keywords || ""') + external('ad.js'),
    'sets a cookie too': script('document.cookie = "seen=" + document.cookie.length'),
  };
  for (const [name, tag] of Object.entries(STRANGERS)) {
    it(name, async () => {
      const stranger = silentSlot(script('var a = 0; document.cookie = "x=1"'));
      const page = await openPage(stranger + slot('id=s', raw(tag + WRITES_CREATIVE)), { files });
      const { state, waits, errors } = await firstAttempt(page);
      expect([state, waits, errors]).to.deep.equal(['filled', [], []]);
    });
  }
});

describe('a wait for a related tag', () => {
  const library = (attributes = '') => slot(`name=lib timeout=60s ${attributes}`, raw(external('lib.js')));
  const caller = (attributes = '') =>
    slot(`id=s ${attributes}`, raw(script('if (window.show) show(); else document.write("alone")')));

  it('is in the report, is not charged to the deadline, and ends although a stranger is silent', async () => {
    const page = await openPage(silentSlot() + library() + caller('timeout=1s'), { files, head: MANUAL_CLOCK });
    await isHeld(page);
    page.window.advanceClock(2000);
    await page.catchUp();
    await page.release('lib.js');
    const { state, waits } = await firstAttempt(page);
    expect([state, page.isShown('.creative'), page.state('#dead')]).to.deep.equal(['filled', true, 'loading']);
    expect(waits[0].reason).to.equal('slot "dead", because of `show`');
    expect(waits[0].duration).to.be.at.least(2000);
  });

  it('ends at the other tag’s deadline, and what comes later is warned of', async () => {
    const page = await openPage(slot('name=lib timeout=100', raw(external('lib.js'))) + caller(), { files });
    await page.settled('#s');
    await page.release('lib.js');
    await page.until(() => page.warnings().length);
    expect(page.$('#s').innerText).to.equal('alone');
    expect(page.warnings()[0]).to.match(/slot "s".*slot "lib".*`show`.*`after`/);
  });

  it('ends after a second of silence if it is a guess', async () => {
    const page = await openPage(library() + caller(), { files });
    const { waits, warnings } = await firstAttempt(page);
    expect([page.$('#s').innerText, waits.map(({ code }) => code), warnings]).to.deep.equal([
      'alone',
      ['shares-name'],
      [],
    ]);
  });

  const needy = (code = 'show()') => slot('id=s timeout=300', raw(script(code)));
  const NEEDS = {
    'a call': 'show()',
    'a call in a function that runs at once': 'function go() { show() } go()',
    'a call in a function of the page': 'pageShow()',
    'a method that the page’s object lacks': 'Net.show()',
    'a call in a written script': write(script('show()')),
  };
  for (const [name, code] of Object.entries(NEEDS)) {
    it(`lasts until the other’s deadline for ${name}, which would throw`, async () => {
      const page = await openPage(library() + needy(code), {
        files: { 'lib.js': held(`${SHOW} Net.show = show`) },
        head: MANUAL_CLOCK + script('var Net = {}; function pageShow() { show() }'),
      });
      await isHeld(page);
      page.window.advanceClock(50_000);
      await page.catchUp();
      await page.release('lib.js');
      const { state, waits, errors } = await firstAttempt(page);
      expect([state, waits[0].code, errors]).to.deep.equal(['filled', 'needs-name', []]);
    });
  }

  const MAKES_ITS_OWN = {
    'under a computed name': '(function (w, name) { w[name] = function () {} })(window, "queue"); queue()',
    'on an alias of the window': '!function (f) { f.queue = function () {} }(window); queue()',
    'on `this`': 'this.queue = function () {}; queue()',
    'with Object.assign': 'Object.assign(window, { queue() {} }); queue()',
    'in a script that it writes': `${write(script('function queue() {}'))} queue()`,
    'by a with statement': 'with (document) write("")',
  };
  for (const [name, code] of Object.entries(MAKES_ITS_OWN)) {
    it(`is at most a guess for a name that the tag makes ${name}`, async () => {
      const page = await openPage(silentSlot() + needy(`${code}; ${write(CREATIVE)}`), { files });
      const { state, waits, errors } = await firstAttempt(page);
      expect([state, errors]).to.deep.equal(['filled', []]);
      expect(waits.map(({ code }) => code)).not.to.include('needs-name');
    });
  }

  it('is only a guess for a constant of the page’s, which is no property of the window', async () => {
    const page = await openPage(silentSlot() + needy('document.write(site.name)'), {
      files,
      head: script('const site = { name: "ad" }'),
    });
    const { state, waits } = await firstAttempt(page);
    expect([state, waits.map(({ code }) => code)]).to.deep.equal(['filled', ['shares-name']]);
  });

  it('ends when a script of the page’s brings the name', async () => {
    const page = await openPage(silentSlot() + needy(), { files });
    await isHeld(page);
    const loader = Object.assign(page.window.document.createElement('script'), { src: page.fill('{{ads}}/lib.js') });
    page.window.document.head.append(loader);
    await page.release('lib.js');
    expect((await firstAttempt(page)).state).to.equal('filled');
  });

  it('is no longer for a guess that leads to a tag with a long wait', async () => {
    const page = await openPage(silentSlot() + slot('id=needy', raw(script('missing()'))) + caller(), { files });
    await firstAttempt(page);
    expect([page.$('#s').innerText, page.state('#needy')]).to.deep.equal(['alone', 'loading']);
  });

  it('is made once for all the zones of a dead host', async () => {
    const zone = (n) =>
      slot('timeout=60s', raw(script(`cfg.zone = ${n}; ${write(external(`silent.js?${n}`, '', 1))}`)));
    const page = await openPage([1, 2, 3, 4, 5].map(zone).join('') + caller(), { files, head: script('var cfg = {}') });
    await firstAttempt(page);
    expect(page.$$('deferred-slot')[4].report.attempts[0].scripts).to.be.empty;
  });

  it('lets no async script run ahead of the inline code after it', async () => {
    const tag = external('drain.js', 'async') + script('window.queue = ["ad"]; show()');
    const page = await openPage(library() + slot('id=s', raw(tag)), {
      files: { ...files, 'drain.js': 'log(window.queue)' },
    });
    await isHeld(page);
    await page.catchUp();
    await page.release('lib.js');
    await page.until(() => page.logs().length);
    expect(page.logs()).to.deep.equal(['ad']);
  });

  it('does not keep the tag’s first scripts from being fetched', async () => {
    const page = await openPage(library() + slot('id=s', raw(script('show()') + external('ad.js', '', 2))), { files });
    await page.requested('ad.js');
    expect(page.isShown('.creative')).to.be.false;
  });

  it('does not run out while a long task keeps the answer from being heard', async () => {
    const page = await openPage(library() + caller(), { files });
    await isHeld(page);
    page.window
      .eval(`var request = new XMLHttpRequest(); request.open('POST', '${page.fill('{{ads}}').replace('scripted', 'control')}/release/lib.js', false);
      request.send(); for (var end = Date.now() + 1200; Date.now() < end;);`);
    await firstAttempt(page);
    expect(page.isShown('.creative')).to.be.true;
  });

  it('keeps the settings apart for scripts that cannot be fetched ahead', async () => {
    const zone = (n) => slot('', raw(script(`var zone = ${n}`) + external(`${n}.js`, 'charset="iso-8859-1"', n)));
    const page = await openPage([1, 2, 3].map(zone).join(''), {
      files: Object.fromEntries(
        [1, 2, 3].map((n) => [`${n}.js`, { delay: 170 - 50 * n, body: 'document.write(zone)' }]),
      ),
    });
    await Promise.all(page.$$('deferred-slot').map(({ settled }) => settled));
    expect(page.$$('deferred-slot').map(({ innerText }) => innerText.trim())).to.deep.equal(['1', '2', '3']);
  });

  it('is lifted by after="off"', async () => {
    const page = await openPage(library() + caller('after=off'), { files });
    expect([(await firstAttempt(page)).waits, page.$('#s').innerText]).to.deep.equal([[], 'alone']);
  });

  for (const gate of ['when=manual', 'consent=ads', 'when=interaction']) {
    it(`is not made for a slot with ${gate}`, async () => {
      const page = await openPage(library(gate) + caller(), { files });
      expect((await firstAttempt(page)).waits).to.be.empty;
    });
  }

  it('for silent zones of one host is brief, and the later hops overlap', async () => {
    const zones = [1, 2].map((zone) =>
      slot(`id=z${zone}`, raw(script(`var zone = ${zone}`) + external(`boot.js?${zone}`))),
    );
    const page = await openPage(silentSlot('', 0) + zones.join(''), {
      files: {
        ...files,
        'boot.js': `document.write('<script src="{{ads}}/' + zone + '.js"></script>')`,
        '1.js': held('document.write(zone)'),
        '2.js': held('document.write(zone)'),
      },
    });
    await Promise.all([page.requested('1.js'), page.requested('2.js')]);
    await page.release('2.js');
    const [{ waits, warnings }] = (await page.settled('#z2')).attempts;
    expect([page.$('#z2').innerText, page.state('#dead'), warnings]).to.deep.equal(['2', 'loading', []]);
    expect(waits[0].reason).to.contain('slot "dead"');
  });

  it('for a silent zone that has called the library itself is brief', async () => {
    const first = slot('timeout=60s', raw(external('lib.js') + script('zone("silent")')));
    const page = await openPage(first + slot('id=s', raw(script('zone("ad")'))), {
      files: {
        ...files,
        'lib.js': `function zone(name) { document.write('<script src="{{ads}}/' + name + '.js"></script>') }`,
      },
    });
    const { state, warnings } = await firstAttempt(page);
    expect([state, warnings]).to.deep.equal(['filled', []]);
  });

  const badge = (id) => slot(`id=${id} timeout=60s`, raw(`<p id="in-${id}"></p>${external(`${id}.js`, 'async')}`));
  const draws = (
    id,
  ) => `if (!window.badges) { badges = []; onload = function () { badges.forEach(function (draw) { draw() }) } }
    badges.push(function () { document.getElementById('in-${id}').append('ad') })`;

  async function openBadges(delay) {
    const page = await openPage(badge('s') + badge('slow'), {
      files: { 's.js': draws('s'), 'slow.js': held(draws('slow')) },
      head: MANUAL_CLOCK,
    });
    await page.until(
      () => page.window.badges && page.$('#s').report.attempts[0].waits.some(({ code }) => code === 'shares-events'),
    );
    page.window.advanceClock(delay);
    await page.catchUp();
    return page;
  }

  it('lets one load handler serve a unit that is 3 s slower', async () => {
    const page = await openBadges(3000);
    await page.release('slow.js');
    await Promise.all([page.reaches('#s', 'filled'), page.reaches('#slow', 'filled')]);
    expect(page.warnings()).to.be.empty;
  });

  it('for a library’s events is bounded, and a unit that comes after them is warned of', async () => {
    const page = await openBadges(5000);
    expect([(await firstAttempt(page)).state, page.warnings()]).to.deep.equal(['filled', []]);
    await page.release('slow.js');
    await page.until(() => page.warnings().length);
    expect(page.warnings()[0]).to.match(/slot "slow".*slot "s".*isolate="frame"/);
  });

  it('for an address that each must fetch in turn is not charged to the deadline', async () => {
    const page = await openPage(slot('timeout=1500', raw(external('show.js'))).repeat(8), {
      files: { 'show.js': { delay: 250, body: write(CREATIVE) } },
    });
    await page.until(() => page.window.DeferredSlots);
    const reports = await page.window.DeferredSlots.slots.load();
    expect([...reports].map(({ attempts }) => attempts[0].state)).to.deep.equal(Array(8).fill('filled'));
  });

  it('for an address that each must fetch in turn is in the report', async () => {
    const page = await openPage(slot('', raw(external('show.js'))).repeat(3) + slot('id=s', raw(external('show.js'))), {
      files: { 'show.js': { delay: 100, body: write(CREATIVE) } },
    });
    const { state, waits } = await firstAttempt(page);
    expect([state, page.$$('.creative').length]).to.deep.equal(['filled', 4]);
    // WebKit serves them all from one answer, as it does inline, so there nobody queues.
    if ((await page.requests()).length > 1)
      expect(waits.map(({ reason }) => reason).join()).to.match(/slot \d, because of `http\S+show\.js`/);
  });
});

describe('a script that needs a name inside a function of the page', () => {
  const head = script('function pageShow() { log("called"); show() }');
  const caller = slot('id=s settle=0', raw(script('pageShow()')));

  async function openAfter(body) {
    const page = await openPage(slot('name=lib timeout=60s', raw(external('lib.js'))) + caller, {
      head,
      files: { 'lib.js': held(body) },
    });
    await isHeld(page);
    await page.release('lib.js');
    return page;
  }

  it('runs once, when an earlier tag has defined it, and reports the wait and no error', async () => {
    const page = await openAfter(SHOW);
    const { state, errors, warnings, waits } = await firstAttempt(page);
    expect([state, errors, warnings, page.logs()]).to.deep.equal(['filled', [], [], ['called']]);
    expect(waits[0].reason).to.equal('slot "lib", because of `show`');
  });

  it('runs once, and keeps its error, if no tag defines it', async () => {
    const page = await openAfter('');
    const { state, errors } = await firstAttempt(page);
    expect([state, errors.length, page.logs()]).to.deep.equal(['error', 1, ['called']]);
    expect(errors[0]).to.contain('show');
  });

  it('runs once, with no wait, if there is no earlier tag', async () => {
    const page = await openPage(caller, { head });
    const { state, waits } = await firstAttempt(page);
    expect([state, waits, page.logs()]).to.deep.equal(['error', [], ['called']]);
  });

  it('runs once, with no wait, if it only says so of a name that exists', async () => {
    const tag = script('throw new Error("document is not defined")');
    const page = await openPage(silentSlot() + slot('id=s settle=0', raw(tag)), { files });
    const { state, waits } = await firstAttempt(page);
    expect([state, waits, page.errors().length]).to.deep.equal(['error', [], 1]);
  });
});

describe('a dependence that shows only afterwards is named', () => {
  const CASES = {
    'a list that was read too soon': [
      'document.seen',
      script('document.write("not " + document.seen)') + external('ad.js', '', 2),
      'document.seen = "red"',
    ],
    'a library that an external script missed': ['show', external('call.js', '', 2), SHOW],
    'a library that was called by a computed name': ['show', script('window["sh" + "ow"]()'), SHOW],
    'a count that was taken out of order': ['tile', external('count.js', '', 2), 'tile = (window.tile || 0) + 1'],
  };
  for (const [title, [name, tag, body]] of Object.entries(CASES)) {
    it(title, async () => {
      const page = await openPage(slot('name=top timeout=60s', raw(external('lib.js'))) + slot('id=s', raw(tag)), {
        files: { ...files, 'lib.js': held(body), 'call.js': 'show()', 'count.js': `${body}; document.write(tile)` },
      });
      await page.settled('#s');
      await page.release('lib.js');
      await page.until(() => page.warnings().length);
      const warning = `ran before slot "top" had set \`${name}\`, so an ad may be wrong. Give that slot a \`name\`, and put the name in this slot's \`after\`.`;
      expect(page.warnings()).to.deep.equal([`deferred-slot: slot "s": ${warning}`]);
      expect([...page.$('#s').report.attempts[0].warnings]).to.deep.equal([warning]);
    });
  }

  const SHARED = {
    'an object that both change': [script('cfg.zone = 1'), script('cfg.zone = 2'), 'cfg'],
    'a setting for one script that only the later tag makes': ['', script('var colour = "red"'), 'colour'],
  };
  for (const [title, [first, second, name]] of Object.entries(SHARED)) {
    it(`${title}, once the overtaken tag goes on`, async () => {
      const page = await openPage(
        slot('id=top timeout=60s', raw(first + external('zone1.js'))) +
          slot('id=s', raw(second + external('zone2.js'))),
        { head: script('var cfg = {}'), files: { 'zone1.js': held(write(CREATIVE)), 'zone2.js': write(CREATIVE) } },
      );
      await page.settled('#s');
      expect(page.warnings()).to.be.empty;
      await page.release('zone1.js');
      const [{ warnings }] = (await page.settled('#top')).attempts;
      expect(warnings.join()).to.match(new RegExp(`slot "s".*\`${name}\`.*\`after\``));
    });
  }

  it('but not settings that bear the number of their zone', async () => {
    const zone = (n) => slot(`id=z${n} timeout=60s`, raw(script(`var width${n} = 300`) + external(`zone${n}.js`)));
    const page = await openPage(zone(1) + zone(2), {
      files: { 'zone1.js': held(write(CREATIVE)), 'zone2.js': write(CREATIVE) },
    });
    await page.settled('#z2');
    await page.release('zone1.js');
    await page.settled('#z1');
    expect(page.warnings()).to.be.empty;
  });

  it('but not two pushes to the page’s analytics', async () => {
    const tag = (file, host) => raw(script('dataLayer.push(1)') + external(file, '', host));
    const page = await openPage(slot('id=top timeout=60s', tag('lib.js', 1)) + slot('id=s', tag('ad.js', 2)), {
      head: script('var dataLayer = []'),
      files: { ...files, 'lib.js': held(write(CREATIVE)) },
    });
    await page.settled('#s');
    await page.release('lib.js');
    await page.settled('#top');
    expect(page.warnings()).to.be.empty;
  });

  it('but not settings that each tag has for itself', async () => {
    const zone = (n, file) =>
      slot(`id=z${n} timeout=60s`, raw(script(`var zone = ${n}`) + external(file, '', n) + script('log(zone)')));
    const body = `${write(CREATIVE)} zone = null; var scratch = {}`;
    const page = await openPage(zone(1, 'late.js') + zone(2, 'soon.js'), {
      files: { 'late.js': held(body), 'soon.js': body },
    });
    await page.settled('#z2');
    await page.release('late.js');
    await page.settled('#z1');
    expect(page.warnings()).to.be.empty;
  });
});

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
    'sniffs for old browsers': script('if (window.attachEvent ) new ActiveXObject("x")'),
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

  it('ends with a warning when that deadline is far off', async () => {
    const page = await openPage(library() + caller(), { files, head: MANUAL_CLOCK });
    await isHeld(page);
    page.window.advanceClock(5000);
    const { warnings } = await firstAttempt(page);
    expect(warnings.join()).to.match(/slot "lib".*`show`/);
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

  it('for a library’s events is bounded, and named in a warning', async () => {
    const page = await openPage(slot('id=s', raw(`<p id="unit"></p>${external('lib.js')}`)) + silentSlot('', 0), {
      files: { ...files, 'lib.js': 'var library = {}; onload = function () { unit.append("ad") }' },
    });
    const { state, warnings } = await firstAttempt(page);
    expect(state).to.equal('filled');
    expect(warnings.join()).to.contain('slot "dead"');
  });

  it('for an address that each must fetch in turn is in the report', async () => {
    const page = await openPage(slot('', raw(external('show.js'))).repeat(3) + slot('id=s', raw(external('show.js'))), {
      files: { 'show.js': { delay: 100, body: write(CREATIVE) } },
    });
    const { state, waits } = await firstAttempt(page);
    expect([state, page.$$('.creative').length]).to.deep.equal(['filled', 4]);
    expect(waits.map(({ reason }) => reason).join()).to.match(/slot \d, because of `http\S+show\.js`/);
  });
});

describe('a script that fails inside a function of the page, for want of a name,', () => {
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

  it('runs again once an earlier tag has defined it, and reports the wait and no error', async () => {
    const page = await openAfter(SHOW);
    const { state, errors, warnings, waits } = await firstAttempt(page);
    expect([state, errors, warnings, page.logs()]).to.deep.equal(['filled', [], [], ['called', 'called']]);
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
    const tag = script('log("called"); throw new Error("document is not defined")');
    const page = await openPage(silentSlot() + slot('id=s settle=0', raw(tag)), { files });
    const { state, waits } = await firstAttempt(page);
    expect([state, waits, page.logs()]).to.deep.equal(['error', [], ['called']]);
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
    'a library that a function of the page missed after a write': ['show', script(`${write('!')} pageShow()`), SHOW],
    'a count that was taken out of order': ['tile', external('count.js', '', 2), 'tile = (window.tile || 0) + 1'],
  };
  for (const [title, [name, tag, body]] of Object.entries(CASES)) {
    it(title, async () => {
      const page = await openPage(slot('name=top timeout=60s', raw(external('lib.js'))) + slot('id=s', raw(tag)), {
        head: script('function pageShow() { show() }'),
        files: { ...files, 'lib.js': held(body), 'call.js': 'show()', 'count.js': `${body}; document.write(tile)` },
      });
      await page.settled('#s');
      await page.release('lib.js');
      await page.until(() => page.warnings().length);
      const warning = `ran before slot "top" had set \`${name}\`: add \`after\``;
      expect(page.warnings()).to.deep.equal([`deferred-slot: slot "s": ${warning}`]);
      expect([...page.$('#s').report.attempts[0].warnings]).to.deep.equal([warning]);
    });
  }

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

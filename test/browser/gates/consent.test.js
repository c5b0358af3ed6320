import { expect } from '@open-wc/testing';
import { CREATIVE, external, HOUSE_AD, LOADER, raw, script, slot, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const MANAGERS = '<script src="/fixture/consent-managers.js"></script>';
const TAG = `<link rel="stylesheet" href="{{ads}}/s.css"><img src="{{ads}}/p.gif">${script('var zone = 1')}${external('ad.js')}`;
const files = { 'ad.js': write(CREATIVE), 's.css': '' };

const openBehind = (attributes, head = '') => openPage(slot(`id=s ${attributes}`, raw(TAG), HOUSE_AD), { head, files });

async function expectWaiting(page) {
  await page.until(() => page.$('#s').waitingFor.startsWith('consent'));
  await page.catchUp();
  expect([page.state('#s'), page.$('link'), await page.requests()]).to.deep.equal(['pending', null, []]);
}

async function expectBlocked(page) {
  await page.reaches('#s', 'blocked');
  expect([page.isShown('.house'), page.$('.creative')]).to.deep.equal([true, null]);
}

describe('named consent', () => {
  it('makes no request before every name is granted, and removes the ad on a withdrawal', async () => {
    const page = await openBehind('consent="ads stats"');
    const { consent } = page.window.DeferredSlots;
    consent('ads', true);
    await expectWaiting(page);
    consent('stats', false);
    await expectBlocked(page);
    expect(await page.requests()).to.be.empty;
    consent('stats', true);
    await page.reaches('#s', 'filled');
    expect(page.$('.house')).to.be.null;
    consent('ads', false);
    await expectBlocked(page);
  });

  it('takes only a boolean for an answer', async () => {
    const page = await openBehind('consent=ads');
    expect(() => page.window.DeferredSlots.consent('ads', 'false')).to.throw('true or false');
    await expectWaiting(page);
  });

  it('on a template adds to the slot’s, or when empty lifts it', async () => {
    const page = await openPage(slot('id=s consent=ads', raw(TAG, 'consent=video'), raw('contextual', 'consent=""')), {
      files,
    });
    page.window.DeferredSlots.consent('video', true);
    await expectWaiting(page);
    page.window.DeferredSlots.consent('ads', false);
    expect((await page.settled()).attempts.map(({ state }) => state)).to.deep.equal(['blocked', 'filled']);
    expect(page.$('#s').innerText).to.equal('contextual');
  });

  it('on a fallback holds that back', async () => {
    const page = await openPage(slot('id=s settle=0', raw(''), raw(TAG, 'slot=fallback consent=ads')), { files });
    await page.settled();
    await page.catchUp();
    expect(await page.requests()).to.be.empty;
    page.window.DeferredSlots.consent('ads', true);
    await page.until(() => page.isShown('.creative'));
  });
});

describe('Global Privacy Control', () => {
  for (const [signal, state] of [
    [true, 'blocked'],
    [undefined, 'filled'],
  ]) {
    it(`when ${signal} leaves a slot ${state}`, async () => {
      const page = await openBehind(
        'consent=gpc',
        script(`Object.defineProperty(navigator, 'globalPrivacyControl', { value: ${signal} })`),
      );
      expect((await page.settled()).state).to.equal(state);
    });
  }
});

describe('TCF', () => {
  const STUB = script(
    'var calls = []; window.__tcfapi = function () { if (!arguments.length) return calls; calls.push([].slice.call(arguments)) }',
  );

  for (const [arrival, head] of [
    ['after its stub', STUB],
    ['late and with no stub', ''],
  ]) {
    it(`follows a manager that arrives ${arrival}: dialog, refusal, grant, withdrawal`, async () => {
      const page = await openBehind('consent=tcf', MANAGERS + head);
      const { startTcf, tcString } = page.window;
      await expectWaiting(page);
      const manager = startTcf();
      manager.update(tcString([1]), true);
      await expectWaiting(page);
      manager.update(tcString([]), false);
      await expectBlocked(page);
      expect(await page.requests()).to.be.empty;
      manager.update(tcString([1]), false);
      await page.reaches('#s', 'filled');

      manager.update(tcString([1]), true);
      await page.catchUp();
      expect(page.state('#s'), 'with the dialog open again').to.equal('filled');
      manager.update(tcString([]), false);
      await expectBlocked(page);
    });
  }

  it('needs each purpose and the vendor', async () => {
    const page = await openBehind(
      'consent=tcf tcf-purposes="1 3" tcf-vendor=7',
      MANAGERS + script('var manager = startTcf(); manager.update(tcString([1], [7]))'),
    );
    const { manager, tcString } = page.window;
    await expectBlocked(page);
    manager.update(tcString([1, 3], [8]));
    await page.catchUp();
    await expectBlocked(page);
    manager.update(tcString([1, 3], [7]));
    await page.reaches('#s', 'filled');
  });

  it('follows publisher restrictions: none allowed, or legitimate interest alone', async () => {
    const page = await openBehind('consent=tcf tcf-purposes=2 tcf-vendor=7', MANAGERS);
    const manager = page.window.startTcf();
    for (const [consents, interests, type, vendor, state] of [
      [[2], [], 2, 7, 'blocked'],
      [[], [2], 2, 7, 'filled'],
      [[2], [2], 0, 7, 'blocked'],
      [[2], [], 2, 8, 'filled'],
      [[], [2], 2, 8, 'blocked'],
    ]) {
      manager.update(page.window.tcString(consents, [7, 8], { interests, restriction: { purpose: 2, type, vendor } }));
      await page.reaches('#s', state);
    }
  });

  it('takes data without purposes for no consent, and says so', async () => {
    const page = await openBehind(
      'consent=tcf',
      script(`__tcfapi = (_, v, reply) => reply({ eventStatus: 'tcloaded' }, true)`),
    );
    await expectBlocked(page);
    expect(page.warnings().join()).to.contain('TCF data is not valid');
  });

  it('under purposeOneTreatment keeps the refusal, and names the cause and the cure', async () => {
    const data = `{ eventStatus: 'tcloaded', purposeOneTreatment: true, purpose: { consents: { 2: true } } }`;
    const manager = script(`__tcfapi = (_, v, reply) => reply(${data}, true)`);
    const page = await openBehind('consent=tcf', manager);
    await expectBlocked(page);
    expect(page.warnings().join()).to.contain('purposeOneTreatment').and.contain('tcf-purposes');

    const cured = await openBehind('consent=tcf tcf-purposes=2', manager);
    expect([(await cured.settled()).state, cured.warnings()]).to.deep.equal(['filled', []]);
  });

  it('grants where GDPR does not apply', async () => {
    const page = await openBehind('consent=tcf', MANAGERS + script('startTcf().update(null)'));
    expect((await page.settled()).state).to.equal('filled');
  });

  it('has no answer from a manager in error, or one that throws', async () => {
    await expectWaiting(await openBehind('consent=tcf', MANAGERS + script('startTcf().disable()')));
    await expectWaiting(await openBehind('consent=tcf', script('__tcfapi = () => { throw new Error("broken") }')));
  });

  it('asks a manager in a frame above by message, and keeps listening', async () => {
    const relay = script(`var manager = startTcf(); manager.update(tcString([1]));
      addEventListener('message', ({ source, data: { __tcfapiCall: call } }) => call && __tcfapi(call.command, call.version,
        (returnValue, success) => source.postMessage({ __tcfapiReturn: { returnValue, success, callId: call.callId } }, '*')))`);
    const page = await openPage(
      '<iframe name="__tcfapiLocator"></iframe><iframe id="inner" src="{{page}}-inner"></iframe>' + MANAGERS + relay,
      {
        loader: '',
        others: { inner: slot('consent=tcf', raw(CREATIVE)) + LOADER },
      },
    );
    const inner = page.$('#inner').contentDocument.querySelector('deferred-slot');
    expect((await inner.settled).state).to.equal('filled');
    page.window.manager.update(page.window.tcString([]));
    await page.until(() => inner.state === 'blocked');
  });
});

describe('a manager in a frame above that replies with JSON strings', () => {
  for (const [name, returnValue] of [
    ['tcf', { gdprApplies: false }],
    ['gpp', { pingData: { signalStatus: 'ready', applicableSections: [-1] } }],
  ]) {
    it(`is understood for ${name}, among its other messages`, async () => {
      const api = name === 'tcf' ? '__tcfapi' : '__gpp';
      const relay = script(`addEventListener('message', ({ source, data: { ${api}Call: { callId } } }) => {
        for (const noise of ['{', 'null', null]) source.postMessage(noise, '*');
        source.postMessage(JSON.stringify({ ${api}Return: { callId, success: true, returnValue: ${JSON.stringify(returnValue)} } }), '*');
      })`);
      const page = await openPage(
        `${relay}<iframe name="${api}Locator"></iframe><iframe id="inner" src="{{page}}-inner"></iframe>`,
        {
          loader: '',
          others: { inner: slot(`consent=${name}`, raw(CREATIVE)) + LOADER },
        },
      );
      const inner = page.$('#inner').contentWindow;
      expect((await inner.document.querySelector('deferred-slot').settled).state).to.equal('filled');
      expect([...inner.pageErrors]).to.be.empty;
    });
  }
});

describe('a bad value in a consent attribute', () => {
  const GRANTS_ALL = script('__tcfapi = (_, version, reply) => reply({ gdprApplies: false }, true)');

  for (const bad of ['tcf-vendor="#7"', 'tcf-vendor="0"', 'tcf-purposes="1 three"', 'tcf-purposes=""', 'consent=","']) {
    const needs = bad.startsWith('consent') ? '' : 'consent=tcf';
    for (const [place, onSlot, onTemplate, onLoader] of [
      ['the slot', bad, '', ''],
      ['a template', '', bad, ''],
      ['the loader', '', '', `data-${bad}`],
    ]) {
      it(`is no consent, and is named: ${bad} on ${place}`, async () => {
        const page = await openPage(slot(`id=s ${needs} ${onSlot}`, raw(TAG, onTemplate), HOUSE_AD), {
          files,
          head: GRANTS_ALL,
          loader: LOADER.replace('async', onLoader),
        });
        await expectBlocked(page);
        expect(await page.requests()).to.be.empty;
        expect(page.warnings()).to.have.length(1);
        expect(page.warnings()[0]).to.contain(`slot "s": ${bad} is not valid, so there is no consent. Give it a value`);
      });
    }
  }

  it('leaves a template that needs no consent alone', async () => {
    const page = await openPage(slot('consent=tcf tcf-vendor=acme', raw(TAG), raw('contextual', 'consent=""')), {
      files,
    });
    expect((await page.settled()).attempts.map(({ state }) => state)).to.deep.equal(['blocked', 'filled']);
  });
});

describe('GPP', () => {
  const US_NATIONAL = 7;
  const [OPTED_OUT, DID_NOT_OPT_OUT] = [1, 2];
  const STUB = script(`window.__gpp = function (command, callback) {
    if (!command) return [];
    if (command === 'events') return __gpp.events;
    if (command === 'addEventListener') { __gpp.events.push({ id: 1, callback }); callback({ pingData: { cmpStatus: 'stub', signalStatus: 'not ready' } }, true) }
  }; __gpp.events = []`);

  function decide(manager, field, value) {
    manager.setSignalStatus('not ready');
    manager.setApplicableSections([US_NATIONAL]);
    manager.setFieldValue('usnat', field, value);
    manager.setSignalStatus('ready');
  }

  for (const [arrival, head] of [
    ['after its stub', STUB],
    ['late and with no stub', ''],
  ]) {
    it(`follows a manager that arrives ${arrival}: dialog, grant, and each opt-out`, async () => {
      const page = await openBehind('consent=gpp', MANAGERS + head);
      await expectWaiting(page);
      const manager = page.window.startGpp();
      manager.setCmpStatus('loaded');
      manager.setCmpDisplayStatus('visible');
      await expectWaiting(page);
      for (const field of ['SaleOptOut', 'SharingOptOut', 'TargetedAdvertisingOptOut']) {
        decide(manager, field, OPTED_OUT);
        await expectBlocked(page);
        decide(manager, field, DID_NOT_OPT_OUT);
        await page.reaches('#s', 'filled');
      }
    });
  }

  it('grants where no section applies', async () => {
    const page = await openBehind(
      'consent=gpp',
      MANAGERS +
        script(`var manager = startGpp(); manager.setApplicableSections([-1]); manager.setSignalStatus('ready')`),
    );
    expect((await page.settled()).state).to.equal('filled');
  });

  it('has no answer from a manager in error', async () => {
    await expectWaiting(
      await openBehind(
        'consent=gpp',
        MANAGERS + script(`var manager = startGpp(); manager.setCmpStatus('error'); manager.setSignalStatus('ready')`),
      ),
    );
  });

  it('reads a section that is an array of segments', async () => {
    const ping = {
      signalStatus: 'ready',
      applicableSections: [8],
      parsedSections: { usca: [{ SaleOptOut: OPTED_OUT }, { Gpc: false }] },
    };
    await expectBlocked(
      await openBehind(
        'consent=gpp',
        script(`__gpp = (command, callback) => callback({ pingData: ${JSON.stringify(ping)} })`),
      ),
    );
  });
});

import { expect } from '@open-wc/testing';
import { CREATIVE, external, held, write } from '../../support/markup.js';
import { NONCE, openPage } from '../../support/open-page.js';

const files = {
  'ad.js': write(CREATIVE),
  'held.js': held(write(CREATIVE)),
  'other.js': write('<b class="creative">Other</b>'),
};

async function open(options) {
  const loader = '<script src="/fixture/react-component.js"></script>';
  const page = await openPage('<div id="app"></div>', { files, loader, ...options });
  const heard = [];
  const hear = (name) => (event) => heard.push(`${name} ${event.detail?.state ?? ''}`.trim());
  return {
    ...page,
    ...page.window.react,
    heard,
    tagOf: (file) => page.fill(external(file)),
    handlers: {
      onSlotStart: hear('start'),
      onSlotSettle: hear('settle'),
      onSlotViewable: hear('viewable'),
      onSlotEnd: hear('end'),
    },
    async expectOneAd(requests) {
      await page.reaches('deferred-slot', 'filled');
      await page.catchUp();
      expect([page.$$('.creative').length, await page.requests()]).to.deep.equal([1, requests]);
      expect([...page.errors(), ...page.warnings()]).to.be.empty;
    },
  };
}

describe('the React component, under StrictMode,', () => {
  it('shows its placeholder, then one ad for one request, and tells of each event once', async () => {
    const page = await open();
    const props = { tag: page.tagOf('held.js'), ...page.handlers };
    page.render(props);
    await page.requested('held.js');
    page.render({ ...props, className: 'side' });
    expect([page.isShown('.side .placeholder'), page.isShown('.house')]).to.deep.equal([true, false]);
    await page.release('held.js');
    await page.expectOneAd(['held.js']);
    expect([page.isShown('.placeholder'), page.isShown('.house')]).to.deep.equal([false, false]);

    await page.until(() => page.heard.includes('viewable'));
    page.render();
    await page.until(() => page.heard.includes('end'));
    expect(page.heard).to.deep.equal(['start', 'settle filled', 'viewable', 'end']);
  });

  it('shows its fallback, and calls the handler of the latest render', async () => {
    const page = await open();
    page.render({ tag: page.tagOf('missing.js'), onSlotSettle: () => page.heard.push('stale') });
    page.render({ tag: page.tagOf('missing.js'), onSlotSettle: page.handlers.onSlotSettle });
    await page.settled();
    expect([page.isShown('.house'), page.isShown('.placeholder'), page.heard]).to.deep.equal([
      true,
      false,
      ['settle error'],
    ]);
  });

  it('runs again for a new tag, a new key and reload()', async () => {
    const page = await open();
    const ref = { current: null };
    page.render({ tag: page.tagOf('ad.js') });
    await page.expectOneAd(['ad.js']);
    page.render({ tag: page.tagOf('other.js') });
    await page.until(() => page.$('.creative')?.textContent === 'Other');
    page.render({ tag: page.tagOf('ad.js'), key: '/next', ref });
    await page.expectOneAd(['ad.js', 'other.js', 'ad.js']);
    await ref.current.reload();
    await page.expectOneAd(['ad.js', 'other.js', 'ad.js', 'ad.js']);
  });

  it('writes its props as attributes, and removes those that it loses', async () => {
    const page = await open();
    const attributes = () =>
      Object.fromEntries([...page.$('deferred-slot').attributes].map(({ name, value }) => [name, value]));
    const options = { timeout: 1500, tcfPurposes: [1, 3], after: 'previous', collapse: false, when: 'manual' };
    page.render({ tag: CREATIVE, name: 'top', 'data-zone': 7, ...options });
    expect(attributes()).to.deep.equal({
      ...{ name: 'top', 'data-zone': '7', state: 'pending', timeout: '1500', 'tcf-purposes': '1 3' },
      ...{ after: 'previous', collapse: 'off', when: 'manual' },
    });
    page.render({ tag: CREATIVE, collapse: true });
    await page.expectOneAd([]);
    expect(attributes()).to.deep.equal({ collapse: '', state: 'filled' });
  });

  it('warns of a bad value, and still shows its ad', async () => {
    const page = await open();
    page.render({ tag: CREATIVE, size: 'wide' });
    await page.reaches('deferred-slot', 'filled');
    expect([page.errors(), page.warnings().length]).to.deep.equal([[], 1]);
    expect(page.warnings()[0]).to.contain('size');
  });

  it('adds no style that the policy would refuse, when a later route brings another nonce', async () => {
    const page = await open({ headers: { 'content-security-policy': `style-src 'nonce-${NONCE}'` } });
    const refused = [];
    page.window.addEventListener('securitypolicyviolation', ({ effectiveDirective }) =>
      refused.push(effectiveDirective),
    );
    page.render({ tag: page.tagOf('ad.js'), size: '300x250', nonce: 'later' });
    await page.expectOneAd(['ad.js']);
    expect([refused, page.$('deferred-slot').offsetHeight]).to.deep.equal([[], 250]);
  });

  it('requests nothing while React renders it ahead, out of sight', async () => {
    const page = await open();
    const props = { tag: page.tagOf('ad.js'), ...page.handlers };
    page.render({ ...props, mode: 'hidden' });
    await page.until(() => page.$('deferred-slot'));
    await page.catchUp();
    expect([page.state('deferred-slot'), await page.requests()]).to.deep.equal(['pending', []]);
    page.render({ ...props, mode: 'visible' });
    await page.expectOneAd(['ad.js']);
  });
});

describe('the React component, from a server,', () => {
  const headers = { 'content-security-policy': `style-src 'nonce-${NONCE}'` };

  it('has its box and its placeholder with no script, and neither its tag nor its fallback', async () => {
    const { toHtml } = await open();
    for (const [props, box] of [
      [{ size: '300x250' }, [300, 250]],
      [{ size: '728x90', media: '(min-width: 800px)' }, [728, 90]],
      [{ size: '728x90', media: '(max-width: 799px)', placeholder: null }, [0, 0]],
    ]) {
      const html = toHtml({ tag: CREATIVE, nonce: NONCE, ...props });
      expect(html).not.to.match(/Buy now|Subscribe/);
      const page = await openPage(`<table cellspacing="0"><td>${html}</table>`, { loader: '', headers });
      const { offsetWidth, offsetHeight } = page.$('deferred-slot');
      expect([offsetWidth, offsetHeight, page.isShown('.placeholder')]).to.deep.equal([...box, box[0] > 0]);
    }
  });

  it('waits for hydration, however late, and then shows one ad with no warning', async () => {
    const page = await open({ headers });
    const props = { tag: page.tagOf('ad.js'), size: '300x250', collapse: true, nonce: NONCE, ...page.handlers };
    page.$('#app').innerHTML = page.toHtml(props);
    const slot = page.$('deferred-slot');
    await page.catchUp();
    expect([slot.state, slot.offsetHeight]).to.deep.equal(['pending', 250]);
    page.hydrate(props);
    await page.expectOneAd(['ad.js']);
    expect([slot.isConnected, slot.offsetHeight, page.heard.slice(0, 2)]).to.deep.equal([
      true,
      250,
      ['start', 'settle filled'],
    ]);
  });
});

import { expect } from '@open-wc/testing';
import { CREATIVE, raw, script, slot, SPACER } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

/** Keeps the timers that are set, and neither cleared nor over, in `liveTimers`. */
const COUNT_TIMERS = script(`var liveTimers = new Set();
  for (const kind of ['Interval', 'Timeout']) {
    const set = window['set' + kind], clear = window['clear' + kind];
    window['set' + kind] = (run, ms) => {
      const id = set(() => { if (kind === 'Timeout') liveTimers.delete(id); run() }, ms);
      liveTimers.add(id);
      return id;
    };
    window['clear' + kind] = (id) => { liveTimers.delete(id); clear(id) };
  }`);

const waiting = (attributes) => slot(attributes, raw(CREATIVE));

describe('slots that wait', () => {
  it('for a trigger, for another slot or for the reader to consent run no timer', async () => {
    const manager = script(
      `__tcfapi = (_, v, reply) => reply({ cmpStatus: 'loaded', eventStatus: 'cmpuishown' }, true)`,
    );
    const slots = ['name=a when=manual', 'when=visible', 'after=a', 'consent=ads', 'consent=tcf'].map(waiting);
    const page = await openPage(SPACER + slots.join(''), { head: COUNT_TIMERS + manager });
    const codes = () => page.$$('deferred-slot').map(({ code }) => code);
    await page.until(() => String(codes()) === 'load-call,visible,other-slots,consent,consent');
    await page.catchUp();
    expect(page.window.liveTimers.size).to.equal(0);
  });

  it('for a consent manager that has not come share one timer, which ends when it does', async () => {
    const page = await openPage(waiting('consent=tcf').repeat(5), { head: COUNT_TIMERS });
    await page.until(() => page.$$('deferred-slot').every(({ code }) => code === 'consent'));
    expect(page.window.liveTimers.size).to.equal(1);
    page.window.__tcfapi = (_, version, reply) => reply({ cmpStatus: 'loaded', eventStatus: 'cmpuishown' }, true);
    await page.until(() => page.window.liveTimers.size === 0);
  });
});

import { expect } from '@open-wc/testing';
import { CREATIVE, raw, script, slot } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const flags = (...ids) => Array.from({ length: 24 }, (_, index) => ids.includes(index + 1));

/** A page whose manager the test speaks for. `stateUnder` gives the outcome of a fresh slot under a signal. */
async function openWithManager() {
  const page = await openPage(
    slot('consent=gpp', raw(CREATIVE)) + script('__gpp = (_, listener) => (window.tell = listener)'),
    {
      head: '<script src="/fixture/consent-managers.js"></script>',
    },
  );
  await page.until(() => page.window.tell);
  async function stateUnder(applicableSections, parsedSections, attributes = '') {
    page.$('deferred-slot').remove();
    page.window.tell({ pingData: { signalStatus: 'ready', applicableSections, parsedSections } }, true);
    page.window.document.body.insertAdjacentHTML('afterbegin', slot(`consent=gpp ${attributes}`, raw(CREATIVE)));
    return (await page.settled()).state;
  }

  /** A section as the reference library gives it to listeners, after encoding and decoding it. */
  function fromLibrary(name, values) {
    const { __gpp } = page.window;
    page.window.__gpp = () => [];
    const manager = page.window.startGpp();
    for (const [field, value] of Object.entries(values)) manager.setFieldValue(name, field, value);
    manager.setGppString(manager.getGppString());
    let section;
    page.window.__gpp('ping', ({ parsedSections }) => (section = parsedSections[name]));
    page.window.__gpp = __gpp;
    return section;
  }
  return { page, stateUnder, fromLibrary };
}

const inSegments = ({ Gpc, ...core }) => (Gpc === undefined ? [core] : [core, { SubsectionType: 1, Gpc }]);

describe('GPP sections', () => {
  it('of the US, all that the library has, refuse on each opt-out, a child without consent, and GPC', async () => {
    const { page, stateUnder, fromLibrary } = await openWithManager();
    const sections = page.window.gppSections.filter(([id]) => id > 6);
    expect(sections.length).to.be.at.least(21);
    for (const [id, name] of sections) {
      const agreed = fromLibrary(name, { SaleOptOut: 2 });
      const child = agreed.KnownChildSensitiveDataConsents;
      const refusals = Object.entries({
        SaleOptOut: 1,
        SharingOptOut: 1,
        TargetedAdvertisingOptOut: 1,
        KnownChildSensitiveDataConsents: Array.isArray(child) ? child.with(-1, 1) : 1,
        Gpc: true,
      }).filter(([field]) => field in agreed);

      for (const shaped of [(section) => section, inSegments]) {
        expect(await stateUnder([id], { [name]: shaped(agreed) }), name).to.equal('filled');
        for (const [field, value] of refusals) {
          const refused = fromLibrary(name, { SaleOptOut: 2, [field]: value });
          expect(await stateUnder([id], { [name]: shaped(refused) }), `${name} ${field}`).to.equal('blocked');
        }
      }
    }
    expect(page.warnings()).to.be.empty;
  });

  const NEEDS = 'tcf-purposes="1 2" tcf-vendor=7';
  const restricted = (type) => [{ key: 2, type, ids: [7] }];
  const EUROPE = { PurposeConsents: flags(1, 2), VendorConsents: [7], VendorLegitimateInterests: [7] };
  const CANADA = { PurposesImpliedConsent: flags(2), VendorImpliedConsent: [7] };

  it('of Europe, Canada and the US Privacy string are read in the library’s shape', async () => {
    const { page, stateUnder, fromLibrary } = await openWithManager();
    const ids = { tcfeuv2: 2, tcfcav1: 5, uspv1: 6 };
    for (const [name, values, attributes, state] of [
      ['tcfeuv2', { PurposeConsents: flags(1) }, '', 'filled'],
      ['tcfeuv2', { PurposeConsents: flags(2, 3) }, '', 'blocked'],
      ['tcfeuv2', EUROPE, NEEDS, 'filled'],
      ['tcfeuv2', { ...EUROPE, VendorConsents: [8] }, NEEDS, 'blocked'],
      ['tcfeuv2', { ...EUROPE, PurposeConsents: flags(1), PurposeLegitimateInterests: flags(2) }, NEEDS, 'blocked'],
      ['tcfcav1', { PurposesExpressConsent: flags() }, '', 'blocked'],
      ['tcfcav1', { PurposesExpressConsent: flags(2) }, '', 'filled'],
      ['tcfcav1', CANADA, NEEDS, 'filled'],
      ['tcfcav1', CANADA, 'tcf-purposes=3', 'blocked'],
      ['tcfcav1', CANADA, 'tcf-vendor=8', 'blocked'],
      ['uspv1', { OptOutSale: 'N' }, '', 'filled'],
      ['uspv1', { OptOutSale: '-' }, '', 'filled'],
      ['uspv1', { OptOutSale: 'Y' }, '', 'blocked'],
    ]) {
      const found = await stateUnder([ids[name]], { [name]: fromLibrary(name, values) }, attributes);
      expect(found, `${JSON.stringify(values)} ${attributes}`).to.equal(state);
    }

    const europe = fromLibrary('tcfeuv2', EUROPE);
    const canada = fromLibrary('tcfcav1', CANADA);
    for (const [type, inEurope, inCanada] of [
      [0, 'blocked', 'blocked'],
      [1, 'filled', 'blocked'],
      [2, 'blocked', 'filled'],
    ]) {
      const sections = {
        tcfeuv2: { ...europe, PublisherRestrictions: restricted(type) },
        tcfcav1: { ...canada, PubRestrictions: restricted(type) },
      };
      const states = [await stateUnder([2], sections, NEEDS), await stateUnder([5], sections, NEEDS)];
      expect(states, `restriction ${type}`).to.deep.equal([inEurope, inCanada]);
    }
    expect(page.warnings()).to.be.empty;
  });

  it('of Europe and Canada are read in the specification’s shape', async () => {
    const { page, stateUnder } = await openWithManager();
    const core = {
      PurposeConsent: [1, 2],
      PurposesLITransparency: [],
      VendorConsent: [7],
      VendorLegitimateInterest: [7],
    };
    const publishers = { SegmentType: 3, PubPurposesConsent: [1, 2], PubPurposesLITransparency: [2] };
    for (const [change, state] of [
      [{}, 'filled'],
      [{ PurposeConsent: [] }, 'blocked'],
      [{ PurposeConsent: [2, 3] }, 'blocked'],
      [{ PurposeConsent: flags(2, 3).map(Number) }, 'blocked'],
      [{ PurposeConsent: flags(1, 2).map(Number) }, 'filled'],
      [{ VendorConsent: [] }, 'blocked'],
      [{ PubRestrictions: restricted(2) }, 'blocked'],
      [{ PubRestrictions: restricted(2), PurposesLITransparency: [2] }, 'filled'],
      [{ PubRestrictions: restricted(3), PurposesLITransparency: [2] }, 'blocked'],
    ]) {
      const found = await stateUnder([2], { tcfeuv2: [{ ...core, ...change }, publishers] }, NEEDS);
      expect(found, JSON.stringify(change)).to.equal(state);
    }
    const canada = (express) => ({
      tcfcav1: [{ PurposesExpressConsent: express, PurposesImpliedConsent: [], VendorExpressConsent: [7] }],
    });
    expect([await stateUnder([5], canada([2])), await stateUnder([5], canada([]))]).to.deep.equal([
      'filled',
      'blocked',
    ]);
    expect(page.warnings()).to.be.empty;
  });

  it('count only when they are in force, and then all count', async () => {
    const { stateUnder } = await openWithManager();
    const sections = { usnat: { SaleOptOut: 1 }, usca: { SaleOptOut: 2 }, usvav1: { SaleOptOut: 2 } };
    for (const [inForce, state] of [
      [[8], 'filled'],
      [[8, 9], 'filled'],
      [[8, 7], 'blocked'],
      [[-1], 'filled'],
      [-1, 'filled'],
      [[-1, 7], 'blocked'],
      [[], 'blocked'],
    ]) {
      expect(await stateUnder(inForce, sections), `${inForce}`).to.equal(state);
    }
  });

  it('are no consent, with a warning, when there are none and the signal does not say that none applies', async () => {
    const { page, stateUnder } = await openWithManager();
    expect([await stateUnder([], {}), await stateUnder([], undefined)]).to.deep.equal(['blocked', 'blocked']);
    expect(page.warnings().join()).to.contain('names no section').and.contain('[-1]');
  });

  it('name purposeOneTreatment as the cause of a refusal in Europe', async () => {
    const { page, stateUnder } = await openWithManager();
    const tcfeuv2 = { PurposeOneTreatment: true, PurposeConsents: flags(2) };
    expect(await stateUnder([2], { tcfeuv2 })).to.equal('blocked');
    expect(page.warnings().join()).to.contain('purposeOneTreatment').and.contain('tcf-purposes');
  });

  it('that cannot be read are no consent, and a warning names them', async () => {
    const { page, stateUnder } = await openWithManager();
    for (const [inForce, sections, name] of [
      [[2], { uspv1: { OptOutSale: 'N' } }, 'tcfeuv2'],
      [[5], { tcfcav1: { PurposesExpressConsent: '0110' } }, 'tcfcav1'],
      [[6], { uspv1: '1YNN' }, 'uspv1'],
      [[7], undefined, 'usnat'],
      [[8], { usca: { SaleOptOut: 'yes' } }, 'usca'],
      [[9], { usva: [null] }, 'usva'],
      [[10], { usco: { SaleOptOut: 2, TargetedAdvertisingOptOut: 3 } }, 'usco'],
      [[99], { usxx: { SaleOptOut: 2 } }, '99'],
      [[0], {}, '0'],
      [undefined, {}, 'undefined'],
    ]) {
      expect(await stateUnder(inForce, sections), name).to.equal('blocked');
      expect(page.warnings().at(-1)).to.contain(`GPP section ${name} is not valid, so there is no consent.`);
    }
    expect(page.errors()).to.be.empty;
  });
});

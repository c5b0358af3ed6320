import { CONSENT, explainPurposeOne, LEGITIMATE_INTEREST, meetsNeeds, type TcfNeeds } from './tcf.js';

export type Section = Record<string, unknown>;

interface Restriction {
  key: number;
  type: number;
  ids: number[];
}

const NOT_APPLICABLE = 0;
const REFUSED = 1;
const AGREED = 2;

/** The values of the fields whose names match. The specification, the library and each region spell them differently. */
function fields(section: Section, name: string): unknown[] {
  return Object.keys(section)
    .filter((key) => new RegExp(name, 'i').test(key))
    .map((key) => section[key]);
}

/** A list holds either ids, or one flag for each id from 1. */
function lists(list: unknown[], id: number): boolean {
  const areIds = list.every((entry) => entry && entry !== true);
  return areIds ? list.includes(id) : Number(list[id - 1]) === 1;
}

/** Canada's implied consent stands where Europe's legitimate interest does. */
function tcfSectionGrants(section: Section, needs: TcfNeeds, usualBases: number[]): boolean {
  const restrictions = fields(section, 'Restrictions').flat() as Restriction[];
  return meetsNeeds(
    needs,
    usualBases,
    (kind, basis, id) => {
      const [list] = fields(section, `^${kind}s?(${basis === CONSENT ? 'Consent|Express' : 'Leg|LIT|Implied'})`);
      return lists(list as unknown[], Number(id));
    },
    (purpose, vendor) =>
      restrictions.find(({ key, ids }) => key === Number(purpose) && ids.includes(Number(vendor)))?.type,
  );
}

function usSectionGrants(section: Section): boolean | undefined {
  const choices = fields(section, 'OptOut$|^KnownChild').flat();
  if (choices.includes(REFUSED) || section.Gpc) return false;
  const isReadable = choices.length && choices.every((choice) => choice === NOT_APPLICABLE || choice === AGREED);
  return isReadable ? true : undefined;
}

/** Whether a section allows a tag with these needs. One that cannot be read gives undefined, or throws. */
export function sectionGrants(name: string, section: Section, needs: TcfNeeds): boolean | undefined {
  if (name === 'tcfeuv2') {
    const grants = tcfSectionGrants(section, needs, [CONSENT]);
    if (!grants && section.PurposeOneTreatment) explainPurposeOne(needs);
    return grants;
  }
  if (name === 'tcfcav1') {
    // Canada has no purpose 1. The least that an ad needs there is 2, "select basic ads".
    const purposes = needs.purposes.map((id) => (id === '1' ? '2' : id));
    return tcfSectionGrants(section, { ...needs, purposes }, [CONSENT, LEGITIMATE_INTEREST]);
  }
  if (name === 'uspv1') return { Y: false, N: true, '-': true }[section.OptOutSale as string];
  return usSectionGrants(section);
}

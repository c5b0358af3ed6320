import { warn } from '../../lib/warn.js';
import { failClosed } from './fail-closed.js';
import { type Section, sectionGrants } from './gpp-sections.js';
import type { TcfNeeds } from './tcf.js';

export interface GppPing {
  cmpStatus?: string;
  signalStatus?: string;
  applicableSections: number[] | number;
  // The specification has an array of segments where the reference library has one object.
  parsedSections: Record<string, Section | Section[]>;
}

const NONE_APPLIES = -1;
const US_REGIONS = 'nat ca va co ut ct fl mt or tx de ia ne nh nj tn mn md in ky ri'.split(' ');
/** The name of each section, at the index of its id. */
const SECTION_NAMES = ['', '', 'tcfeuv2', '', '', 'tcfcav1', 'uspv1', ...US_REGIONS.map((region) => `us${region}`)];

/** The signal that stands after an event. Opening the dialog changes nothing; a manager in error has none. */
export function gppDecision(previous: GppPing | undefined, ping: GppPing | undefined): GppPing | undefined {
  if (ping?.cmpStatus === 'error') return undefined;
  return ping?.signalStatus === 'ready' ? ping : previous;
}

export function gppGrants({ applicableSections, parsedSections }: GppPing, needs: TcfNeeds): boolean {
  const ids = [applicableSections].flat();
  // The reference library leaves the list empty until it is told, and then any section may be the one in force.
  const inForce = ids.length ? ids.map((id) => SECTION_NAMES[id] || id) : Object.keys({ ...parsedSections });
  if (!inForce.length) {
    warn(
      'the GPP signal is ready but names no section, so there is no consent. ' +
        'Have the consent manager set applicableSections, to [-1] where none applies.',
    );
    return false;
  }
  return inForce.every(
    (name) =>
      name === NONE_APPLIES ||
      failClosed(`GPP section ${name}`, () => {
        // The first US sections were once named with their version.
        const segments = parsedSections[name] ?? parsedSections[`${name}v1`];
        return sectionGrants(name as string, Object.assign({}, ...[segments].flat()), needs);
      }),
  );
}

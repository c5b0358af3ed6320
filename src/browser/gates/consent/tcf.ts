import { warn } from '../../lib/warn.js';

// The two legal bases for a purpose. Each has the number of the publisher restriction that demands it.
export const CONSENT = 1;
export const LEGITIMATE_INTEREST = 2;

type Choices = Record<'consents' | 'legitimateInterests', Record<string, boolean | undefined> | undefined>;

export interface TcData {
  gdprApplies?: boolean;
  cmpStatus?: string;
  eventStatus?: string;
  purposeOneTreatment?: boolean;
  purpose: Choices;
  vendor: Choices;
  publisher?: { restrictions?: Record<string, Record<string, number> | undefined> };
}

/** The ids that a tag needs consent for. */
export interface TcfNeeds {
  purposes: string[];
  vendors: string[];
}

/** The decision that stands after an event. Opening the dialog changes nothing; a manager in error has none. */
export function tcfDecision(previous: TcData | undefined, data: TcData | null, success?: boolean): TcData | undefined {
  if (!data || success === false || data.cmpStatus === 'error') return undefined;
  const decides =
    data.gdprApplies === false || data.eventStatus === 'tcloaded' || data.eventStatus === 'useractioncomplete';
  return decides ? data : previous;
}

/** The TCF's rule, whatever shape the reader's choices come in. A restriction replaces the `usualBases`. */
export function meetsNeeds(
  { purposes, vendors }: TcfNeeds,
  usualBases: number[],
  allows: (kind: 'purpose' | 'vendor', basis: number, id: string) => unknown,
  restrictionOn: (purpose: string, vendor: string) => number | undefined,
): boolean {
  return purposes.every((purpose) => {
    if (!vendors.length) return usualBases.some((basis) => allows('purpose', basis, purpose));
    return vendors.every((vendor) => {
      const bases = [restrictionOn(purpose, vendor) ?? usualBases].flat();
      return bases.some(
        (basis) =>
          (basis === CONSENT || basis === LEGITIMATE_INTEREST) &&
          allows('purpose', basis, purpose) &&
          allows('vendor', basis, vendor),
      );
    });
  });
}

/** Under the TCF's "purpose one treatment", purpose 1 is never put to the reader, and is written as refused. */
export function explainPurposeOne({ purposes }: TcfNeeds): void {
  if (!purposes.includes('1')) return;
  warn(
    'the consent manager has purposeOneTreatment, so it never asks for TCF purpose 1, and no ad that needs it runs. ' +
      'If the law allows, list only the other purposes that your ads need in tcf-purposes.',
  );
}

/** Throws if `data` lacks a part that it needs. */
export function tcfGrants(data: TcData, needs: TcfNeeds): boolean {
  if (data.gdprApplies === false) return true;
  if (data.purposeOneTreatment && !data.purpose.consents?.[1]) explainPurposeOne(needs);
  return meetsNeeds(
    needs,
    [CONSENT],
    (kind, basis, id) => Number(data[kind][basis === CONSENT ? 'consents' : 'legitimateInterests']?.[id]),
    (purpose, vendor) => data.publisher?.restrictions?.[purpose]?.[vendor],
  );
}

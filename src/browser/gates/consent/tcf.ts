/** What a purpose rests on, numbered as the publisher restriction that demands it. Restriction 0 allows neither. */
export const CONSENT = 1;
export const LEGITIMATE_INTEREST = 2;

type Choices = Record<'consents' | 'legitimateInterests', Record<string, boolean | undefined> | undefined>;

export interface TcData {
  gdprApplies?: boolean;
  cmpStatus?: string;
  eventStatus?: string;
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
          [CONSENT, LEGITIMATE_INTEREST].includes(basis) &&
          allows('purpose', basis, purpose) &&
          allows('vendor', basis, vendor),
      );
    });
  });
}

/** Throws if `data` lacks a part that it needs. */
export function tcfGrants(data: TcData, needs: TcfNeeds): boolean {
  if (data.gdprApplies === false) return true;
  return meetsNeeds(
    needs,
    [CONSENT],
    (kind, basis, id) => Number(data[kind][basis === CONSENT ? 'consents' : 'legitimateInterests']?.[id]),
    (purpose, vendor) => data.publisher?.restrictions?.[purpose]?.[vendor],
  );
}

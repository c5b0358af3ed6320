export interface Hop {
  zone: string;
  start: number;
  end: number;
}

/** What one pane has seen so far. Times are milliseconds from the start of its own navigation. */
export interface Measurement {
  /** Advances only while the parser is held up. */
  blockedFor?: number;
  articleEnd?: number;
  load?: number;
  largestPaint?: number;
  layoutShift?: number;
  /** When each zone's ad entered the page. */
  ads: Record<string, number>;
  /** The requests that have ended: a browser reports no others. */
  hops: Hop[];
  /** By zone, in the deferred-slot pane alone. */
  states: Record<string, string>;
}

export const emptyMeasurement = (): Measurement => ({ ads: {}, hops: [], states: {} });

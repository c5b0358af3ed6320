// Each function in this folder is sent to the browser as its source text, so it can import nothing but types.
import { watchBlockers } from './blockers.js';
import { trackCallers } from './caller.js';
import { type Readings, tapChance } from './chance.js';
import { watchFirstAd } from './first-ad.js';
import { createLayout } from './layout.js';
import { createLocator } from './locate.js';
import { paintOf } from './paint.js';
import { createSlotReader } from './slots.js';
import { survey, type SurveyOptions } from './survey.js';
import { tapTimers, type Ticks } from './timers.js';

/** What one visit took from chance and the clock, for the next to repeat. */
export interface Tape {
  readings: Readings;
  ticks: Ticks;
}

export interface ProbeOptions {
  /** The page has comments round its tags, in place of slots. */
  isUnwrapped?: boolean;
  tape?: Tape;
}

export type Probe = ReturnType<typeof createProbe>;

const PARTS = {
  trackCallers,
  tapChance,
  watchFirstAd,
  createLocator,
  paintOf,
  createSlotReader,
  createLayout,
  survey,
  tapTimers,
  watchBlockers,
};

function createProbe(parts: typeof PARTS, { isUnwrapped = false, tape }: ProbeOptions) {
  const locator = parts.createLocator({ isUnwrapped });
  const layout = parts.createLayout();
  const reader = parts.createSlotReader(locator);
  const firstAd = parts.watchFirstAd(locator, parts.paintOf);
  const nextFrame = requestAnimationFrame.bind(window);
  const callers = parts.trackCallers(locator);
  const readings = parts.tapChance(callers, tape?.readings);
  const timers = parts.tapTimers(callers, tape?.ticks);

  const drawn = () => new Promise((resolve) => nextFrame(() => nextFrame(resolve)));

  return {
    ownerOf: callers.ownerOf,
    slots: reader.describeAll,
    /** The address of a frame that has slots of its own. */
    addressIfFramed: () => (window !== top && reader.describeAll().length ? location.href : undefined),
    blockers: parts.watchBlockers(),
    hasLoaded: () => document.readyState === 'complete',
    frameIn: (slot: number) => reader.withNumber(slot)?.querySelector(':scope>deferred-content iframe'),
    awaitsTimers: timers.areAwaited,
    freeze: (): Tape => ({ readings, ticks: timers.freeze() }),
    survey: (options: SurveyOptions) => parts.survey({ locator, reader, layout, paint: parts.paintOf }, options),

    /** Starts the lazy slots, and tells whether any has yet to settle. The first is brought into view, to be drawn. */
    attendToSlots(): boolean {
      reader.startLazy();
      const [slot] = reader.unsettled();
      const boxed = [slot, ...(slot?.querySelectorAll('*') ?? []), slot?.parentElement].find(
        (element) => element?.getClientRects().length,
      );
      boxed?.scrollIntoView({ block: 'nearest', behavior: 'instant' });
      return Boolean(slot);
    },

    /** Resolves, once the page is drawn there, with how far it can scroll. */
    async scrollTo(top: number): Promise<number> {
      scroll({ top, left: 0, behavior: 'instant' });
      await drawn();
      return (document.scrollingElement?.scrollHeight ?? 0) - innerHeight;
    },

    /** How far down the page goes so far. */
    pageEnd: () => {
      const range = new Range();
      range.selectNodeContents(document.body ?? document);
      return range.getBoundingClientRect().bottom + scrollY;
    },

    /** Brings a height of the page to the middle of the window, even if the page ends there. */
    centreOn(height: number): void {
      document.documentElement.style.minHeight = `${height + innerHeight}px`;
      scroll({ top: height - innerHeight / 2, behavior: 'instant' });
    },

    /** Where each ad begins and ends, from the top of the page. */
    adSpans: () =>
      locator
        .outputs()
        .map((range) => range.getBoundingClientRect())
        .filter(({ height }) => height > 0)
        .map(({ top, bottom }) => ({ top: top + scrollY, bottom: bottom + scrollY })),

    facts: () => ({
      characterSet: document.characterSet,
      hasLoader: Boolean(customElements.get('deferred-slot')),
      baseUrl: document.baseURI,
      contentType: document.contentType,
      firstPaint: performance.getEntriesByName('first-contentful-paint')[0]?.startTime,
      firstAd: firstAd.time,
    }),
  };
}

export const PROBE = `window[Symbol.for('deferred-slot check')]`;

/** The script that runs first in every frame. */
export function probeSource(options: ProbeOptions): string {
  const parts = Object.entries(PARTS).map(([name, part]) => `${name}: ${part}`);
  // When this is run from source, the compiler has wrapped each inner function in a call of `__name`.
  return `{
    const __name = (named) => named;
    ${PROBE} ??= (${createProbe})({ ${parts.join(',\n')} }, ${JSON.stringify(options)});
  }`;
}

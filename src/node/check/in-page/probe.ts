// Each function in this folder is sent to the browser as its source text, so it can import nothing but types.
import { trackCallers } from './caller.js';
import { type Readings, tapChance } from './chance.js';
import { watchFirstAd } from './first-ad.js';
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

export type Probe = ReturnType<typeof createProbe>;

const PARTS = { trackCallers, tapChance, watchFirstAd, createLocator, paintOf, createSlotReader, survey, tapTimers };

function createProbe(parts: typeof PARTS, tape?: Tape) {
  const locator = parts.createLocator(Boolean(tape));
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
    startLazy: reader.startLazy,
    frameIn: (slot: number) => reader.withNumber(slot)?.querySelector(':scope>deferred-content iframe'),
    awaitsTimers: timers.areAwaited,
    freeze: (): Tape => ({ readings, ticks: timers.freeze() }),
    survey: (options: SurveyOptions) => parts.survey(locator, reader, parts.paintOf, options),

    /** Whether a slot has yet to settle. The first such is brought into view, where its deadline runs. */
    attendToSlots(): boolean {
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

    /** Where each ad begins and ends, from the top of the page. */
    adSpans: () =>
      locator
        .outputs()
        .map((range) => range.getBoundingClientRect())
        .filter(({ height }) => height > 0)
        .map(({ top, bottom }) => ({ top: top + scrollY, bottom: bottom + scrollY })),

    facts: () => ({
      characterSet: document.characterSet,
      contentType: document.contentType,
      firstPaint: performance.getEntriesByName('first-contentful-paint')[0]?.startTime,
      firstAd: firstAd.time,
    }),
  };
}

export const PROBE = `window[Symbol.for('deferred-slot check')]`;

/** The script that runs first in every frame. With a tape, it is for the unwrapped visit. */
export function probeSource(tape?: Tape): string {
  const parts = Object.entries(PARTS).map(([name, part]) => `${name}: ${part}`);
  // When this is run from source, the compiler has wrapped each inner function in a call of `__name`.
  return `{
    const __name = (named) => named;
    ${PROBE} ??= (${createProbe})({ ${parts.join(',\n')} }, ${JSON.stringify(tape)});
  }`;
}

import type { SlotReport } from './report.js';

/** A slot's first tag is about to run. Cancelling it leaves the slot `pending`. */
export type SlotStartEvent = CustomEvent<null>;
/** A slot has an outcome, or its outcome has changed. */
export type SlotSettleEvent = CustomEvent<SlotReport>;
/** A slot's ad has been in view for one continuous second. */
export type SlotViewableEvent = CustomEvent<null>;
/** A tag that had started is over, and its content is about to go. */
export type SlotEndEvent = CustomEvent<{ slot: HTMLElementTagNameMap['deferred-slot'] }>;

interface SlotEventMap {
  'slot-start': SlotStartEvent;
  'slot-settle': SlotSettleEvent;
  'slot-viewable': SlotViewableEvent;
  'slot-end': SlotEndEvent;
}

/** Returns false if a listener cancelled the event. */
export function emit<Type extends keyof SlotEventMap>(
  target: EventTarget,
  type: Type,
  detail?: SlotEventMap[Type]['detail'],
): boolean {
  return target.dispatchEvent(
    new CustomEvent(type, { bubbles: true, composed: true, cancelable: type === 'slot-start', detail }),
  );
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it merges with the DOM's own
  interface GlobalEventHandlersEventMap extends SlotEventMap {}
}

import { type RefObject, useRef, useState } from 'react';
import type { SlotEndEvent, SlotSettleEvent, SlotStartEvent, SlotViewableEvent } from '../slot/events.js';
import { useCommitEffect } from './use-commit-effect.js';

export interface SlotHandlers {
  /** The tag is about to run. `preventDefault()` leaves the slot `pending`. */
  onSlotStart?(event: SlotStartEvent): void;
  /** The slot has an outcome. `detail` is its report. */
  onSlotSettle?(event: SlotSettleEvent): void;
  /** The ad has been in view for a second. */
  onSlotViewable?(event: SlotViewableEvent): void;
  /** The tag's content is about to go. This is also called after the component has unmounted. */
  onSlotEnd?(event: SlotEndEvent): void;
}

const HANDLER_NAMES: Record<string, keyof SlotHandlers> = {
  'slot-start': 'onSlotStart',
  'slot-settle': 'onSlotSettle',
  'slot-viewable': 'onSlotViewable',
  'slot-end': 'onSlotEnd',
};

/** Passes the slot's events to the handlers of the latest render. */
export function useSlotEvents(slot: RefObject<HTMLElement | null>, handlers: SlotHandlers): void {
  const latest = useRef(handlers);
  // One function for the component's life, so that adding it again, as StrictMode does, changes nothing.
  const [listener] = useState(() => (event: Event) => {
    // The events of a slot inside this one's fallback bubble through here.
    if (event.target === event.currentTarget) latest.current[HANDLER_NAMES[event.type]!]?.(event as never);
  });

  useCommitEffect(() => {
    latest.current = handlers;
  });
  // The listeners are never removed, because `slot-end` comes after React has cleaned up. They go with the element.
  useCommitEffect(() => {
    for (const type of Object.keys(HANDLER_NAMES)) slot.current!.addEventListener(type, listener);
  }, [slot, listener]);
}

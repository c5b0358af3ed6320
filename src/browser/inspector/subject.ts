import type { DeferredSlot } from '../slot/deferred-slot.js';
import type { Subject } from './advice.js';

export const isFromHead = (slot: Element) => slot.hasAttribute('from-head');

/** A tag in the head has no place on the page until it draws. */
export const isInHead = (slot: Element) => slot.parentNode === document.head;

export const subjectOf = (slot: DeferredSlot): Subject => ({
  report: slot.report,
  code: slot.code,
  isFromHead: isFromHead(slot),
});

import type { SlotReport } from './report.js';

const BUBBLING = { bubbles: true, composed: true };

/** A slot's first tag is about to run. Cancelling it leaves the slot `pending`. */
export class SlotStartEvent extends Event {
  constructor() {
    super('slot-start', { ...BUBBLING, cancelable: true });
  }
}

/** A slot has an outcome, or its outcome has changed. */
export class SlotSettleEvent extends CustomEvent<SlotReport> {
  constructor(report: SlotReport) {
    super('slot-settle', { ...BUBBLING, detail: report });
  }
}

/** A slot's ad has been in view for one continuous second. */
export class SlotViewableEvent extends Event {
  constructor() {
    super('slot-viewable', BUBBLING);
  }
}

declare global {
  interface GlobalEventHandlersEventMap {
    'slot-start': SlotStartEvent;
    'slot-settle': SlotSettleEvent;
    'slot-viewable': SlotViewableEvent;
  }
}

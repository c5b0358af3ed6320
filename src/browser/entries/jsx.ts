// This entry has only types. `import type {} from 'deferred-slot/jsx'` makes the element known to React's JSX.
import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import type { MarkupOptions } from '../../attributes/options.js';
import type { DeferredSlot } from '../slot/deferred-slot.js';
import type { SlotEndEvent, SlotSettleEvent, SlotStartEvent, SlotViewableEvent } from '../slot/events.js';

/** The slot's own attributes, properties and events, for any JSX library. */
export interface DeferredSlotProps extends MarkupOptions {
  name?: string;
  tag?: string;
  'onslot-start'?: (event: SlotStartEvent) => void;
  'onslot-settle'?: (event: SlotSettleEvent) => void;
  'onslot-viewable'?: (event: SlotViewableEvent) => void;
  'onslot-end'?: (event: SlotEndEvent) => void;
}

export type ReactSlotProps = DetailedHTMLProps<HTMLAttributes<DeferredSlot>, DeferredSlot> & DeferredSlotProps;

declare module 'react' {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- React declares its elements in one
  namespace JSX {
    interface IntrinsicElements {
      'deferred-slot': ReactSlotProps;
    }
  }
}

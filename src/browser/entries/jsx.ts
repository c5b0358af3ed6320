// Types only: `import type {} from 'deferred-slot/jsx'` teaches React's JSX the element.
import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import type { Configuration } from '../settings/configure.js';
import type { DeferredSlot } from '../slot/deferred-slot.js';
import type { SlotEndEvent, SlotSettleEvent, SlotStartEvent, SlotViewableEvent } from '../slot/events.js';

/** The slot's own attributes, properties and events, for any JSX library. */
export interface DeferredSlotProps extends Omit<
  Configuration,
  'nonce' | 'guard' | 'after' | 'consent' | 'tcfPurposes' | 'tcfVendor'
> {
  name?: string;
  tag?: string;
  after?: string;
  consent?: string;
  'tcf-purposes'?: string | number;
  'tcf-vendor'?: string | number;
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

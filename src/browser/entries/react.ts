'use client';

import './index.js';

export { DeferredSlot, type DeferredSlotProps } from '../react/deferred-slot.js';
export type { DeferredSlot as DeferredSlotElement } from '../slot/deferred-slot.js';

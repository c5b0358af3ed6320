import { install } from './install.js';

// Only a page with an isolated slot fetches the source that its frames run.
export const DeferredSlots = install(async () => (await import('virtual:drop-in-source')).default);

export const { write, slots, scope, consent, noFill, configure } = DeferredSlots;

export { DeferredSlot } from '../slot/deferred-slot.js';
export type { SlotEndEvent, SlotSettleEvent, SlotStartEvent, SlotViewableEvent } from '../slot/events.js';
export type { Configuration } from '../settings/configure.js';
export type { AttemptReport, SlotReport, SlotState, WaitingCode } from '../slot/report.js';
export type { CustomScopes, SlotScope } from '../slot/scope.js';
export type { ScriptReport, TagReport, WaitReport } from '../engine/tag-report.js';
export type { SlotDescription, TagDescription } from '../slot/description.js';
export type { AttemptCode } from '../slot/outcome/attempt-code.js';
export type { ErrorCode, Problem, StopCode, WarningCode } from '../engine/problem.js';
export type { WaitCode } from '../engine/tag-status.js';
export type { WriteOptions } from '../writers/write-into.js';
export type { DeferredSlotsApi } from './install.js';

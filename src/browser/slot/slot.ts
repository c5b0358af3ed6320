import type { ReactiveControllerHost } from '@lit/reactive-element';
import type { SlotReport, SlotState } from './report.js';

/** What the parts behind the element need of it. */
export interface Slot extends HTMLElement, ReactiveControllerHost {
  readonly name: string;
  readonly state: SlotState;
  readonly settled: Promise<SlotReport>;
  readonly tag: string | undefined;
  reload(): unknown;
  cancel(): void;
}

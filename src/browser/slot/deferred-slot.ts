import { type PropertyDeclarations, type PropertyValues, ReactiveElement } from '@lit/reactive-element';
import { slotName } from '../settings/settings.js';
import { writers } from '../writers/registry.js';
import type { SlotDescription } from './description.js';
import type { SlotReport, SlotState, WaitingCode } from './report.js';
import { controlSlot } from './slot-controller.js';

/**
 * Runs an ad tag after the page has loaded, with a deadline and a fallback.
 *
 * @tagname deferred-slot
 * @slot - One `<template>` for each tag to try in turn.
 * @slot placeholder - Shown until a tag shows something.
 * @slot fallback - A `<template>`, or any element, shown when no tag fills the slot.
 * @attr {string} name - Names the slot in reports, scopes and `after`. The default is its id.
 * @attr {string} state - Set by the slot: pending, loading, filled, empty, timeout, error or blocked.
 * @attr {string} size - The box to reserve, such as `300x250`.
 * @attr {string} layout - box, or contents to lay the ad out as though the tag stood in the slot's place.
 * @attr {string} timeout - The deadline of each tag. The default is 5000 ms.
 * @attr {string} settle - Quiet time before a finished tag counts as empty. The default is 500 ms.
 * @attr {string} ready - A selector that must match for the tag to count as showing something.
 * @attr {string} when - The trigger: load, now, idle, visible, interaction or manual.
 * @attr {string} margin - How near the viewport `visible` starts. The default is 100%.
 * @attr {string} media - A media query that must match.
 * @attr {string} after - A tag always waits for the earlier tags that it is related to. Slots' names, or `previous`, add to that wait, and `off` lifts it.
 * @attr {string} warm - What to do for the first tag while the slot waits: off, connect or fetch.
 * @attr {boolean} collapse - Gives the space back when there is nothing to show.
 * @attr {string} consent - Names that must all be granted, such as tcf, gpp and gpc.
 * @attr {string} tcf-purposes - The TCF purposes that need consent. The default is 1.
 * @attr {string} tcf-vendor - The TCF vendor that needs consent.
 * @attr {string} refresh - Viewable time after which the slot runs again: at least 30 s.
 * @attr {string} isolate - Runs the tag in a frame: frame or sandbox.
 * @attr {string} fit - Fits the ad to the box: contain, cover, crop or stretch.
 * @attr {string} gravity - Where a fitted ad sits: center, north, north-east and so on.
 * @attr {string} writer - native or postscribe.
 * @fires {SlotStartEvent} slot-start - The first tag is about to run. Cancelable.
 * @fires {SlotSettleEvent} slot-settle - The slot has an outcome. `detail` is its report.
 * @fires {SlotViewableEvent} slot-viewable - The ad has been in view for a second.
 * @fires {SlotEndEvent} slot-end - A tag's content is about to go. `detail.slot` is the slot.
 */
export class DeferredSlot extends ReactiveElement {
  /** @internal */
  static override properties: PropertyDeclarations = {
    name: { attribute: false, noAccessor: true },
    // Never an attribute: markup that a sanitizer has passed must not be able to carry a script.
    tag: { attribute: false },
  };

  /** @internal */
  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, 'size', 'layout', 'fit', 'gravity', 'isolate', 'when', 'state'];
  }

  /** @internal How an add-on, which is bundled apart, reaches the loader that the page runs. */
  static readonly writers = writers;

  /** A tag as a string, for frameworks that cannot fill a `<template>`. Changing it runs the slot again. */
  declare tag: string | undefined;

  readonly #controller = controlSlot(this);

  /** The `name` attribute, or else the id. */
  get name(): string {
    return slotName(this);
  }

  set name(name: string) {
    this.setAttribute('name', name);
  }

  get state(): SlotState {
    return this.#controller.state;
  }

  /** What a `pending` slot is waiting for, in words. */
  get waitingFor(): string {
    return this.#controller.waitingFor;
  }

  /** What a `pending` slot is waiting for, as a stable code. It is empty in any other state. */
  get code(): WaitingCode | '' {
    return this.#controller.code;
  }

  /** The current run's report so far. */
  get report(): SlotReport {
    return this.#controller.report();
  }

  /** The current run's report, once it has an outcome or is cancelled. Never rejects. */
  get settled(): Promise<SlotReport> {
    return this.#controller.settled;
  }

  /** The slot's tags with their text and settings, and which of them the current run has tried. It changes nothing. */
  describe(): SlotDescription {
    return this.#controller.describe();
  }

  /** Starts the slot without waiting for its trigger, unless it has started already. */
  load(): Promise<SlotReport> {
    this.#controller.load();
    return this.settled;
  }

  /** Runs the slot again. The present ad stays until the next one shows. */
  reload(): Promise<SlotReport> {
    this.#controller.reload();
    return this.settled;
  }

  /** Stops the slot, removes its ad and leaves it `pending` until `load()`. */
  cancel(): void {
    this.#controller.cancel();
  }

  /** Says that the current tag has no ad, which moves on to the next tag or the fallback. */
  noFill(): void {
    this.#controller.noFill();
  }

  /** @internal */
  override attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    const expected = name === 'state' ? this.state : old;
    if (value === expected) return;
    this.requestUpdate();
    this.#controller.onChange(name);
  }

  /** @internal */
  protected override updated(changed: PropertyValues): void {
    if (changed.has('tag')) this.#controller.onChange('tag');
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'deferred-slot': DeferredSlot;
  }
}

import { type PropertyDeclarations, type PropertyValues, ReactiveElement } from '@lit/reactive-element';
import { optionNameOf } from '../../attributes/options.js';
import { slotName } from '../settings/settings.js';
import { writers } from '../writers/registry.js';
import { attributeProperties, type AttributeProperty, defineAttributeProperties } from './attribute-properties.js';
import { backlog } from './backlog.js';
import { addSlot, removeSlot } from './connected-slots.js';
import type { SlotDescription } from './description.js';
import type { SlotReport, SlotState, WaitingCode } from './report.js';
import { SlotController } from './slot-controller.js';
import { slotStyles } from './space/box-styles.js';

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
 * @attr {string} after - The names of slots that must settle first, or `previous`. With `off`, the tag does not even wait for related tags.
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
  static override styles = slotStyles;

  /** @internal */
  static override properties: PropertyDeclarations = {
    ...attributeProperties(),
    name: { attribute: false, noAccessor: true },
    // It is never an attribute, since markup that a sanitizer has passed must not be able to carry a script.
    tag: { attribute: false },
  };

  static {
    defineAttributeProperties(this.prototype);
  }

  /** @internal */
  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, 'state'];
  }

  /** @internal How an add-on, which is bundled apart, reaches the loader that the page runs. */
  static readonly writers = writers;

  /** A tag as a string, for frameworks that cannot fill a `<template>`. Changing it runs the slot again. */
  declare tag: string | undefined;

  declare size: AttributeProperty<'size'>;
  declare layout: AttributeProperty<'layout'>;
  declare timeout: AttributeProperty<'timeout'>;
  declare settle: AttributeProperty<'settle'>;
  declare ready: AttributeProperty<'ready'>;
  declare when: AttributeProperty<'when'>;
  declare margin: AttributeProperty<'margin'>;
  declare media: AttributeProperty<'media'>;
  declare warm: AttributeProperty<'warm'>;
  declare collapse: AttributeProperty<'collapse'>;
  declare consent: AttributeProperty<'consent'>;
  declare tcfPurposes: AttributeProperty<'tcf-purposes'>;
  declare tcfVendor: AttributeProperty<'tcf-vendor'>;
  declare refresh: AttributeProperty<'refresh'>;
  declare isolate: AttributeProperty<'isolate'>;
  declare fit: AttributeProperty<'fit'>;
  declare gravity: AttributeProperty<'gravity'>;
  declare writer: AttributeProperty<'writer'>;

  readonly #controller = new SlotController(this);

  /** The `name` attribute, or else the id. */
  get name(): string {
    return slotName(this);
  }

  set name(name: string | null | undefined) {
    if (name == null) this.removeAttribute('name');
    else this.setAttribute('name', name);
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
  override connectedCallback(): void {
    addSlot(this);
    backlog().add(this, () => super.connectedCallback());
  }

  /** @internal */
  override disconnectedCallback(): void {
    removeSlot(this);
    // Lit must hear of the slot's arrival before it hears of its leaving.
    backlog().bringForward(this);
    super.disconnectedCallback();
  }

  /** @internal */
  override attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    super.attributeChangedCallback(name, old, value);
    if (name === 'state') {
      if (value !== this.state) this.#controller.onStateOverwritten();
    } else if (value !== old) {
      this.requestUpdate(optionNameOf(name), old);
      // The layout decides which element `visible` watches.
      if (name === 'when' || name === 'layout') this.#controller.onTriggerChange();
    }
  }

  /** @internal */
  protected override createRenderRoot(): HTMLElement | DocumentFragment {
    const root = super.createRenderRoot();
    this.#controller.buildIn(root as ShadowRoot);
    return root;
  }

  /** @internal */
  protected override updated(changed: PropertyValues): void {
    super.updated(changed);
    if (changed.has('tag')) this.#controller.onTagChange();
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'deferred-slot': DeferredSlot;
  }
}

import { html, LitElement, nothing } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { makeElement } from '../lib/make-element.js';
import type { DeferredSlot } from '../slot/deferred-slot.js';
import { adviceFor } from './advice.js';
import { areaOf } from './slot-area.js';
import { slotDetails } from './slot-details.js';
import { styles } from './styles.js';
import { isFromHead, isInHead, subjectOf } from './subject.js';

// A loading slot's timings change without an event, so the panel is redrawn at this interval.
const UPDATE_INTERVAL = 250;

const pageSlots = (): DeferredSlot[] => (customElements.get('deferred-slot') ? [...DeferredSlots.slots] : []);
const labelOf = (slot: DeferredSlot, index: number) => slot.name || `slot ${index + 1}`;

/** Tags in the head are counted apart, since they are not meant to fill. */
function summaryOf(slots: DeferredSlot[]): string {
  const inBody = slots.filter((slot) => !isFromHead(slot));
  const filled = `${inBody.filter(({ state }) => state === 'filled').length} of ${inBody.length} slots filled`;
  return inBody.length === slots.length ? filled : `${filled}, ${slots.length - inBody.length} in the head`;
}

function exportReports(): void {
  const slots = pageSlots().map((slot) => ({
    ...slot.report,
    waitingFor: slot.waitingFor,
    code: slot.code,
    advice: adviceFor(subjectOf(slot)),
  }));
  const json = JSON.stringify({ page: location.href, time: new Date().toISOString(), slots }, null, 2);
  const href = URL.createObjectURL(new Blob([json], { type: 'application/json' }));
  makeElement('a', { href, download: 'deferred-slots.json' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

/** Outlines the page's slots and lists what each is doing. It uses only their public API, and changes nothing in them. */
export class Inspector extends LitElement {
  static override styles = styles;

  #isOpen = true;
  #timer?: number;
  readonly #update = () => this.requestUpdate();

  override connectedCallback(): void {
    super.connectedCallback();
    this.#timer = window.setInterval(this.#update, UPDATE_INTERVAL);
    addEventListener('scroll', this.#update, { capture: true });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    clearInterval(this.#timer);
    removeEventListener('scroll', this.#update, { capture: true });
  }

  #toggle(): void {
    this.#isOpen = !this.#isOpen;
    this.requestUpdate();
  }

  #outline(slot: DeferredSlot, index: number) {
    if (isInHead(slot)) return nothing;
    const { x, y, width, height } = areaOf(slot);
    return width || height
      ? html`<div class="outline" aria-hidden="true" data-state=${slot.state} .style=${`left:${x}px;top:${y}px;width:${width}px;height:${height}px`}>
          <span class="state">${labelOf(slot, index)}: ${slot.state}</span>
        </div>`
      : nothing;
  }

  protected override render() {
    const slots = pageSlots();
    const isOpen = this.#isOpen;
    return html`${isOpen ? slots.map(this.#outline) : nothing}
      <section class="panel ${isOpen ? 'open' : ''}" aria-label="Slot inspector">
        <header>
          <h2>${summaryOf(slots)}</h2>
          <button ?hidden=${!isOpen} @click=${exportReports}>Export JSON</button>
          <button aria-expanded=${isOpen} @click=${this.#toggle}>${isOpen ? 'Hide' : 'Inspect'}</button>
        </header>
        <div class="slots" ?hidden=${!isOpen}>
          ${repeat(
            slots,
            (slot) => slot,
            (slot, index) => slotDetails(slot, labelOf(slot, index)),
          )}
          ${customElements.get('deferred-slot') ? nothing : html`<p class="advice">The loader has not run on this page. Check its script tag.</p>`}
        </div>
      </section>`;
  }
}

import { html } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { examples } from '../gallery/examples.js';
import { LabElement } from './lab-element.js';

/** Runs one example at a time, so that the gallery takes nothing from the panes above it. */
export class FeatureGallery extends LabElement {
  /** A new object for each choice, which is what makes the frame start again. */
  #choice = { index: 0 };

  #choose(index: number): void {
    this.#choice = { index };
    this.requestUpdate();
  }

  protected override render() {
    const all = examples(this.network);
    const chosen = this.#choice.index;
    const { id, title, about, markup } = all[chosen]!;
    return html`<div class="row" role="group" aria-label="Features">
        ${all.map((example, index) => html`<button aria-pressed=${index === chosen} @click=${() => this.#choose(index)}>${example.title}</button>`)}
      </div>
      <div class="card">
        <div class="card-head">
          <div aria-live="polite"><h3>${title}</h3><p class="note">${about}</p></div>
          <button @click=${() => this.#choose(chosen)}>Replay</button>
        </div>
        <div class="halves">
          <pre tabindex="0" role="group" aria-label="Markup">${markup}</pre>
          ${keyed(this.#choice, html`<iframe title="Live example: ${title}" loading="lazy" src="/example/${id}"></iframe>`)}
        </div>
      </div>`;
  }
}

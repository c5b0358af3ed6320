import { html, nothing } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { emptyMeasurement, type Measurement } from '../probes/measurement.js';
import { readSettings, type Settings, writeSettings } from '../settings.js';
import { bars } from './bars.js';
import { controls } from './controls.js';
import { LabElement } from './lab-element.js';
import { type Pane, paneView } from './pane.js';
import { timeline } from './timeline.js';

const TITLES = { inline: 'Inline tags', postscribe: 'postscribe', 'deferred-slot': 'deferred-slot' };

interface Run {
  settings: Settings;
  panes: Pane[];
}

const problemView = (problem: string) =>
  html`<p class="problem" role="alert">In the address, ${problem} The default applies.</p>`;

/** Runs the article three ways under the settings in the URL. */
export class LatencyLab extends LabElement {
  #form = readSettings(new URLSearchParams(location.search));
  #run?: Run;

  override connectedCallback(): void {
    super.connectedCallback();
    // A blocked pane would otherwise hold up the lab's own load event.
    addEventListener('load', () => setTimeout(() => this.#start(this.#form.settings)), { once: true });
  }

  protected override hearFromFrame(index: number, data: unknown): void {
    this.#run!.panes[index]!.measured = data as Measurement;
    this.requestUpdate();
  }

  #start(settings: Settings): void {
    this.#run = {
      settings,
      panes: Object.entries(TITLES).map(([layout, title]) => ({ layout, title, measured: emptyMeasurement() })),
    };
    this.requestUpdate();
  }

  readonly #preview = (settings: Settings) => {
    this.#form = { settings, problems: [] };
    this.requestUpdate();
  };

  readonly #apply = (settings: Settings) => {
    const url = new URL(location.href);
    url.search = writeSettings(settings);
    history.replaceState(null, '', url);
    this.#preview(settings);
    this.#start(settings);
  };

  #results({ settings, panes }: Run) {
    const query = writeSettings(settings);
    return html`<div class="thirds">${panes.map((pane) => paneView(pane, settings.slots, query))}</div>
      ${bars(panes)} ${timeline(panes, settings.slots)}`;
  }

  protected override render() {
    return html`${this.#form.problems.map(problemView)}
      ${controls(this.#form.settings, this.#preview, this.#apply)}
      ${this.#run ? keyed(this.#run, this.#results(this.#run)) : nothing}`;
  }
}

import { html } from 'lit';
import { live } from 'lit/directives/live.js';
import {
  CHOICE_NAMES,
  type ChoiceName,
  CHOICES,
  DEFAULTS,
  type Fault,
  FAULTS,
  RANGE_NAMES,
  type RangeName,
  RANGES,
  type Settings,
  SLOW_FACTOR,
  writeSettings,
} from '../settings.js';

const PRESETS: Record<string, Settings> = {
  Healthy: DEFAULTS,
  'Slow page': { ...DEFAULTS, hero: 1500 },
  'Several scripts': { ...DEFAULTS, latency: 400, hops: 1, scripts: 4 },
  'Slow 3G': { ...DEFAULTS, latency: 800, jitter: 400, timeout: 8000 },
  'One network is down': { ...DEFAULTS, faults: ['none', 'silence'] },
  'A bad day': { ...DEFAULTS, faults: ['slow', '500', 'none', 'beacon', 'throw', 'reset'] },
};

const FAULT_LABELS: Record<Fault, string> = {
  none: 'Healthy',
  slow: `${SLOW_FACTOR}× slower`,
  silence: 'Silent',
  404: 'HTTP 404',
  500: 'HTTP 500',
  reset: 'Reset',
  empty: 'Empty',
  beacon: 'Beacon only',
  throw: 'Throws',
};

const valueOf = (event: Event) => (event.target as HTMLInputElement).value;

const option = (value: string, label: string, current: string) =>
  html`<option value=${value} .selected=${live(value === current)}>${label}</option>`;

/** `preview` follows a slider as it moves; `run` starts the panes again. */
export function controls(settings: Settings, preview: (settings: Settings) => void, run: (settings: Settings) => void) {
  const faults = Array.from({ length: settings.slots }, (_, index) => settings.faults[index] ?? 'none');

  const slider = (name: RangeName) => {
    const { label, min, max, step, unit } = RANGES[name];
    const changed = (event: Event) => ({ ...settings, [name]: Number(valueOf(event)) });
    return html`<label>
      <span>${label} <b aria-hidden="true">${settings[name]} ${unit}</b></span>
      <input type="range" name=${name} min=${min} max=${max} step=${step} .value=${live(String(settings[name]))}
        @input=${(event: Event) => preview(changed(event))} @change=${(event: Event) => run(changed(event))}>
    </label>`;
  };

  const choiceMenu = (name: ChoiceName) => html`<label>
    <span class="series deferred-slot"><code>${name}</code></span>
    <select name=${name} @change=${(event: Event) => run({ ...settings, [name]: valueOf(event) })}>
      ${CHOICES[name].map((value) => option(value, value, settings[name]))}
    </select>
  </label>`;

  const faultMenu = (current: Fault, index: number) => html`<label>
    <span>Slot ${index + 1}</span>
    <select name="fault-${index + 1}" class=${current === 'none' ? '' : 'faulty'}
      @change=${(event: Event) => run({ ...settings, faults: faults.with(index, valueOf(event) as Fault) })}>
      ${FAULTS.map((fault) => option(fault, FAULT_LABELS[fault], current))}
    </select>
  </label>`;

  const presetButton = ([name, preset]: [string, Settings]) => {
    const isChosen = writeSettings(preset) === writeSettings(settings);
    return html`<button aria-pressed=${isChosen} @click=${() => run(preset)}>${name}</button>`;
  };

  return html`<div class="card controls">
    <div class="row" role="group" aria-label="Presets">
      ${Object.entries(PRESETS).map(presetButton)}
      <button class="primary" @click=${() => run(settings)}>Run again</button>
    </div>
    <div class="fields">${RANGE_NAMES.map(slider)}</div>
    <div class="fields menus">${CHOICE_NAMES.map(choiceMenu)}${faults.map(faultMenu)}</div>
  </div>`;
}

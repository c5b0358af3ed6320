import { html, nothing } from 'lit';
import type { DeferredSlot } from '../slot/deferred-slot.js';
import type { AttemptReport, SlotReport } from '../slot/report.js';
import { adviceFor } from './advice.js';
import { scrollToSlot } from './slot-area.js';
import { isInHead, subjectOf } from './subject.js';

const withCode = (text: string) => text.split('`').map((part, i) => (i % 2 ? html`<code>${part}</code>` : part));

// Styles are bound as a property, since a nonce policy blocks the attribute.
function attemptDetails({ state, code, reason, start, duration, scripts, errors, warnings, waits }: AttemptReport) {
  const share = (ms: number) => `${Math.min(100, (100 * ms) / (duration || 1))}%`;
  const bar = (span: { start: number; duration: number }) =>
    html`<span class="timing" .style=${`margin-left:${share(span.start - start)};width:${share(span.duration)}`}></span>`;
  return html`<li data-state=${state}>
    <b>${state}</b> <code>${code}</code> <small>${duration} ms${reason && `: ${reason}`}</small>
    ${waits.map((wait) => html`<p class="wait">Waited for ${withCode(wait.reason)} <small>${wait.duration} ms</small>${bar(wait)}</p>`)}
    ${scripts.map(
      (script) => html`<p>
      <code>${script.url}</code> <small>${script.duration} ms${script.ok ? '' : ', not loaded'}</small>
      ${bar(script)}
    </p>`,
    )}
    ${errors.map((error) => html`<p><b>Error:</b> <code>${error}</code></p>`)}
    ${warnings.map((warning) => html`<p class="warning"><b>Warning:</b> ${withCode(warning)}</p>`)}
  </li>`;
}

/** A filled slot may still have the wrong ad, which must show without opening its entry. */
function warningBadge({ attempts }: SlotReport) {
  const { length } = attempts.flatMap(({ warnings }) => warnings);
  return length ? html`<span class="state warned">${length} ${length > 1 ? 'warnings' : 'warning'}</span>` : nothing;
}

/** One slot's entry in the list. Everything that a tag can influence is bound as text. */
export function slotDetails(slot: DeferredSlot, label: string) {
  const { waitingFor, state } = slot;
  const subject = subjectOf(slot);
  const { report } = subject;
  return html`<details data-state=${state}>
    <summary><span class="state">${state}</span> <b>${label}</b> ${subject.isFromHead ? html`<span class="place">in the head</span>` : nothing} <small>${waitingFor ? `waits for ${waitingFor}` : `${report.duration} ms`}</small> ${warningBadge(report)}</summary>
    ${adviceFor(subject).map((line) => html`<p class="advice">${withCode(line)}</p>`)}
    ${report.attempts.length ? html`<ol aria-label="Attempts">${report.attempts.map(attemptDetails)}</ol>` : nothing}
    <button @click=${() => slot.reload()}>${state === 'pending' ? 'Load now' : 'Reload'}</button>
    <button ?hidden=${isInHead(slot)} @click=${() => scrollToSlot(slot)}>Show on page</button>
  </details>`;
}

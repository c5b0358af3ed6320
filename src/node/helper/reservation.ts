import type { SlotOptions, TemplateOptions } from '../../attributes/options.js';
import { cssOf, reservationFor } from '../../attributes/reservation.js';
import { escapeHtml, renderNonce } from './attributes.js';

/** The markup that reserves a slot's box: an attribute of the slot's, and what goes before and after its children. */
export interface ReservationMarkup {
  attribute: string;
  before: string;
  after: string;
}

export function renderReservation(slot: SlotOptions, tags: TemplateOptions[], nonce?: string): ReservationMarkup {
  const reservation = reservationFor(slot, tags, { hasNonce: Boolean(nonce) });
  if (reservation.by === 'nothing') return { attribute: '', before: '', after: '' };
  if (reservation.by === 'style') {
    const after = `<span slot="strut" style="${cssOf(reservation.strutStyle)}"></span>`;
    return { attribute: ` style="${cssOf(reservation.style)}"`, before: '', after };
  }
  const sheets = reservation.sheets.map(({ media, css }) => {
    const mediaAttribute = media ? ` media="${escapeHtml(media)}"` : '';
    return `<style${renderNonce(nonce)}${mediaAttribute}>${css}</style>`;
  });
  return { attribute: ` data-box="${reservation.key}"`, before: sheets.join(''), after: '' };
}

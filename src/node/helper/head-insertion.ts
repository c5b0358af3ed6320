import { HEAD_TEMPLATE_MARK } from '../../attributes/attributes.js';
import type { Options } from '../../attributes/options.js';
import { renderAttributes, renderNonce } from './attributes.js';
import { rawTemplate } from './raw-form.js';

/** A tag in the head has no box, so the attributes that shape or watch one are left out. */
const HEAD_SETTINGS = [
  'timeout',
  'settle',
  'when',
  'media',
  'after',
  'warm',
  'consent',
  'tcf-purposes',
  'tcf-vendor',
  'writer',
] as const;

export interface HeadOptions extends Options<(typeof HEAD_SETTINGS)[number]> {
  name?: string;
  /** The page's Content-Security-Policy nonce. */
  nonce?: string;
}

/** The markup of a slot for a `tag` that stands in the head, such as an ad library with its set-up. */
export function headInsertion(tag: string, { nonce, ...attributes }: HeadOptions = {}): string {
  if (typeof tag !== 'string')
    throw new TypeError(`a tag in the head must be a string of HTML, not ${tag === null ? 'null' : typeof tag}`);
  const own = renderAttributes(attributes, ['name', ...HEAD_SETTINGS]);
  return rawTemplate(tag, ` ${HEAD_TEMPLATE_MARK}${own}${renderNonce(nonce)}`);
}

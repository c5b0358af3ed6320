import { SETTING_NAMES } from '../../attributes/attributes.js';
import type { SlotOptions } from '../../attributes/options.js';
import { renderAttributes } from './attributes.js';

export const DEFAULT_LOADER = '/deferred-slot.js';

/** Each slot attribute given here becomes the page's default. */
export interface FooterOptions extends SlotOptions {
  /** Where the site serves the drop-in. The default is `/deferred-slot.js`. */
  src?: string;
  nonce?: string;
  /** `false` lets a write that no tag owns through, although it wipes the page. */
  guard?: boolean;
}

/** The loader's script tag. */
export function supportFooter({ src = DEFAULT_LOADER, nonce, ...defaults }: FooterOptions = {}): string {
  const own = renderAttributes({ src, nonce: nonce || undefined }, ['src', 'nonce']);
  return `<script${own}${renderAttributes(defaults, [...SETTING_NAMES, 'guard'], 'data-')} async></script>`;
}

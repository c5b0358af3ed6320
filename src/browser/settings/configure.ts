import { attributeNameOf, type SlotOptions } from '../../attributes/options.js';
import { announce } from '../lib/changes.js';
import { pageSettings } from '../lib/page-settings.js';

/** The page's defaults for slot attributes, its nonce, and the guard against stray writes. */
export interface Configuration extends SlotOptions {
  /** The page's Content-Security-Policy nonce. Once it is set, only templates that have it may run scripts. */
  nonce?: string;
  /** `false` lets a write that no tag owns through, although it wipes the page. */
  guard?: boolean | 'on' | 'off';
}

/** Sets the page's defaults, for every slot that has not started yet. An undefined or null value unsets one. */
export function configure(configuration: Configuration): void {
  for (const [key, value] of Object.entries(configuration)) {
    const name = attributeNameOf(key);
    if (name === 'nonce') pageSettings().nonce = value || undefined;
    else if (value == null) pageSettings().defaults.delete(name);
    else pageSettings().defaults.set(name, String(value));
  }
  announce('defaults');
}

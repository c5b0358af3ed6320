import { pagePart } from './page.js';

/** What the publisher and the entry point have set for the whole page. */
export interface PageSettings {
  nonce?: string;
  /** The document, if any, that is kept from being wiped by a stray write. */
  guarded?: Document;
  /** Defaults for slot attributes, and `guard`, by attribute name. */
  defaults: Map<string, string>;
  /** The drop-in's own source, which an isolated slot runs inside its frame. The entry point supplies it. */
  frameSource?(): string | Promise<string>;
}

export const pageSettings = pagePart<PageSettings>('settings', () => ({ defaults: new Map() }));

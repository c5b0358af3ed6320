import { sharedState } from './shared-state.js';

/** What holds for the whole page, whichever entries it has. */
interface Page {
  nonce?: string;
  /** The document, if any, that is kept from being wiped by a stray write. */
  guarded?: Document;
  /** Defaults for slot attributes, and `guard`, by attribute name. */
  defaults: Map<string, string>;
  /** The drop-in's own source, which an isolated slot runs inside its frame. The entry point supplies it. */
  frameSource?(): string | Promise<string>;
}

export const page = sharedState<Page>(globalThis, 'page', () => ({ defaults: new Map() }));

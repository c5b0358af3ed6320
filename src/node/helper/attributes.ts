import { attributeNameOf, attributesFor } from '../../attributes/options.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

export const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (character) => ENTITIES[character]!);

/** Writes `options` as attributes, each with a space before it. Throws for one that is not `allowed`. */
export function renderAttributes(options: object, allowed: readonly string[], prefix = ''): string {
  const flags = Object.entries(options).flatMap(([key, value]) => (value === true ? attributeNameOf(key) : []));
  return Object.entries(attributesFor(options, allowed))
    .map(([name, text]) => (flags.includes(name) ? ` ${prefix}${name}` : ` ${prefix}${name}="${escapeHtml(text)}"`))
    .join('');
}

export const renderNonce = (nonce: string | undefined) => (nonce ? ` nonce="${escapeHtml(String(nonce))}"` : '');

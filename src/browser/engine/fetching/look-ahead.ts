import { makeElement } from '../../lib/make-element.js';
import { trusted } from '../../lib/trusted.js';
import type { Signal } from '../../lib/waiting.js';
import { scriptKind } from '../script-kind.js';
import { MOST_SCRIPTS } from '../tag.js';
import { preload } from './preload.js';

export function scanMarkup(html: string, selector: string): HTMLScriptElement[] {
  const template = makeElement<HTMLTemplateElement>('template', { innerHTML: trusted('createHTML', html) });
  return [...template.content.querySelectorAll<HTMLScriptElement>(`:is(${selector}):not(noscript *)`)];
}

/**
 * Fetches the blocking scripts in `html` together, as the browser's preload scanner would, and returns them.
 * Each answer is kept for the first tag that runs that script, until `signal` is aborted.
 */
export function fetchAhead(html: string, signal: Signal, priority?: 'low'): HTMLScriptElement[] {
  if (!/src/i.test(html)) return [];
  const scripts = scanMarkup(html, 'script[src]')
    // Only in the page's document is a relative address resolved.
    .filter((script) => scriptKind(document.adoptNode(script), { isScanned: true }) === 'blocking')
    .slice(0, MOST_SCRIPTS);
  for (const script of scripts) preload(script, signal, priority);
  return scripts;
}

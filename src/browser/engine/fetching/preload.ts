import { isWebKit } from '../../lib/is-webkit.js';
import { makeElement } from '../../lib/make-element.js';
import { pagePart } from '../../lib/page.js';
import { pageSettings } from '../../lib/page-settings.js';
import { trusted } from '../../lib/trusted.js';
import { eventOn, keepIn, type Signal, span } from '../../lib/waiting.js';
import { cancelScript } from '../script-runner.js';

export interface Preload {
  link: Element;
  requestedAt: number;
  /** Resolves on failure too: Firefox fires `load` for a 404, so only the script's own event tells. */
  arrival: Promise<void>;
  hasArrived?: boolean;
  /** A script has taken the answer, or it has been thrown away. */
  isUsedUp?: boolean;
  /** Who wants the answer kept. */
  keepers: Set<Signal>;
}

/** By address. A browser keeps one preload for each, and an uncacheable answer serves one script. */
const preloads = pagePart('preloads', () => new Map<string, Preload>());
/** The addresses whose answers WebKit still remembers. */
const discarded = pagePart('discarded-preloads', (): string[] => []);

function canPreload({ src, charset, ownerDocument }: HTMLScriptElement): boolean {
  // Chromium decodes a preload in the page's encoding whatever the script's `charset` says, which garbles its text.
  const hasPagesCharset = !charset || charset.toLowerCase() === document.characterSet.toLowerCase();
  return /^https?:/.test(src) && ownerDocument === document && hasPagesCharset;
}

/**
 * Unless its attributes match the script's, a preload is not used and the script is requested a second time:
 * https://html.spec.whatwg.org/multipage/links.html#consume-a-preloaded-resource
 */
function request(
  { crossOrigin, integrity, referrerPolicy }: HTMLScriptElement,
  name: string,
  properties: object,
): Element {
  return addToPage(name, { crossOrigin, integrity, referrerPolicy, nonce: pageSettings().nonce ?? '', ...properties });
}

export function addToPage(name: string, properties: object): Element {
  const element = makeElement(name, properties);
  // Turbo would copy an element in the head or body into its snapshot, and request it again on restoring that.
  return document.documentElement.appendChild(element);
}

function startPreload(script: HTMLScriptElement, fetchPriority = script.fetchPriority || 'auto'): Preload {
  // Firefox asks a second time for a script whose `charset` its preload lacks, even if that is the page's own.
  const { charset } = script;
  const link = request(script, 'link', { rel: 'preload', as: 'script', charset, fetchPriority, href: script.src });
  const arrival = eventOn(link, 'load error', span()).then(() => {
    entry.hasArrived = true;
  });
  const entry: Preload = { link, arrival, requestedAt: performance.now(), keepers: new Set() };
  preloads().set(script.src, entry);
  return entry;
}

/** Fetches `script` without running it, unless that is under way, and keeps the answer until `signal` is aborted. */
export function preload(script: HTMLScriptElement, signal: Signal, priority?: 'low'): Preload | undefined {
  if (!canPreload(script) || signal.aborted) return undefined;
  const { src } = script;
  const entry = preloads().get(src) ?? startPreload(script, priority);
  if (entry.keepers.has(signal)) return entry;

  keepIn(entry.keepers, signal, signal, () => {
    if (preloads().get(src) !== entry) return;
    // The unused answer would be served to a later run, so a script that never runs takes it.
    if (!isWebKit()) cancelScript(request(script, 'script', { src: trusted('createScriptURL', src) }));
    discardPreload(script);
  });
  return entry;
}

/** The answer is used up, so the next tag that wants it has to ask again. */
export function discardPreload({ src }: HTMLScriptElement): void {
  const entry = preloads().get(src);
  if (!entry) return;
  entry.link.remove();
  entry.isUsedUp = true;
  preloads().delete(src);
  if (isWebKit()) discarded().push(src);
}

/**
 * WebKit reuses a preloaded answer for as long as the page lives, even one that must not be stored. Without this, a
 * slot that runs again would show the same ad and make no request.
 */
export function forgetAnswers(): void {
  for (const src of discarded().splice(0)) {
    // Asking for the address as an image evicts the script. A lazy image that is not in the page loads nothing.
    makeElement('img', { loading: 'lazy', src });
  }
}

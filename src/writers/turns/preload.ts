import { trustedScriptUrl } from '../../lib/trusted.js';
import { Lock } from './lock.js';

const REQUEST_ATTRIBUTES = ['crossorigin', 'integrity', 'referrerpolicy', 'fetchpriority'];

const preloads = new Map<string, Preload>();

/**
 * Fetches a script without running it. A browser keeps one preload for each URL, and an uncacheable answer
 * serves one script, so the tags that want the same URL share this object and queue for it.
 */
export class Preload {
  readonly queue = new Lock();
  readonly #users = new Set<object>();
  readonly #script: HTMLScriptElement;
  #link?: Element;
  #arrival?: Promise<unknown>;
  #arrived = false;

  /** Registers `user`'s interest in `script`, unless it is one that cannot be preloaded. */
  static for(script: HTMLScriptElement, user: object): Preload | undefined {
    // Chromium decodes a preload without regard to the script's charset.
    const charset = script.getAttribute('charset') || document.characterSet;
    const fetchable = script.getAttribute('src')?.trim() && /^https?:/.test(script.src);
    if (!fetchable || charset.toLowerCase() !== document.characterSet.toLowerCase()) return undefined;

    const preload = preloads.get(script.src) ?? new Preload(script);
    preloads.set(script.src, preload);
    preload.#users.add(user);
    return preload;
  }

  private constructor(script: HTMLScriptElement) {
    this.#script = script.cloneNode() as HTMLScriptElement;
  }

  /** Resolves on success and failure alike: Firefox fires `load` for a 404, so only the script's own event tells. */
  fetch(): Promise<unknown> {
    return (this.#arrival ??= new Promise((resolve) => {
      const arrive = () => resolve((this.#arrived = true));
      this.#link = this.#request('link', { rel: 'preload', as: 'script', href: this.#script.src, onload: arrive, onerror: arrive });
    }));
  }

  #request(name: 'link' | 'script', properties: object): Element {
    const element = document.createElement(name);
    // Unless these and the nonce match the script's, it is requested a second time.
    for (const name of REQUEST_ATTRIBUTES) {
      const value = this.#script.getAttribute(name);
      if (value !== null) element.setAttribute(name, value);
    }
    Object.assign(element, { nonce: this.#script.nonce }, properties);
    // Turbo would copy an element in the head or body into its snapshot, and request it again on restoring that.
    return document.documentElement.appendChild(element);
  }

  /** A script has taken the answer, so the next user has to ask again. */
  spend(): void {
    this.#link?.remove();
    this.#link = this.#arrival = undefined;
    this.#arrived = false;
  }

  leave(user: object): void {
    if (!this.#users.delete(user) || this.#users.size) return;
    // An unused answer would be served to a later run, so a script that never runs takes it.
    // Firefox alone also keeps an unanswered preload when its link goes.
    if (this.#link && (this.#arrived || CSS.supports('-moz-appearance', 'none'))) {
      cancelScript(this.#request('script', { src: trustedScriptUrl(this.#script.src) }));
    }
    this.spend();
    preloads.delete(this.#script.src);
    // WebKit reuses a preload for ever, even with no-store. This evicts it, and being lazy and detached, loads nothing.
    Object.assign(new Image(), { loading: 'lazy', src: this.#script.src });
  }
}

/** A script that is moved to another document before its answer comes is never run. */
export function cancelScript(script: Element): void {
  new Document().adoptNode(script);
}

import { eventOn } from '../../lib/waiting.js';
import type { Job } from '../writer.js';

/** The style sheets that a tag has written. As inline, its next script waits for those that are still loading. */
export class StyleSheets {
  readonly loading = new Set<Promise<unknown>>();
  readonly #job: Job;

  constructor(job: Job) {
    this.#job = job;
  }

  /** Takes a `<link>` or `<style>` that the parser has just made. */
  add(element: HTMLElement): void {
    const { nonce, signal } = this.#job;
    if (nonce && element.nonce !== nonce) {
      element.nonce = nonce;
      // A link was judged by the policy as it was inserted, so it takes a new one to be judged again.
      if (element instanceof HTMLLinkElement) element.replaceWith((element = element.cloneNode() as HTMLElement));
    }
    if (blocksScripts(element)) {
      const load: Promise<unknown> = eventOn(element, ['load', 'error'], signal).then(() => this.loading.delete(load));
      this.loading.add(load);
    }
  }
}

function blocksScripts(link: Element): boolean {
  return (
    link instanceof HTMLLinkElement &&
    link.matches('[rel~=stylesheet i]:not([rel~=alternate i], [disabled], [href=""])') &&
    /^https?:/.test(link.href) &&
    /^(text\/css|$)/i.test(link.type) &&
    matchMedia(link.media).matches
  );
}

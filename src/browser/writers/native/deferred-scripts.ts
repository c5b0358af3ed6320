import { trackInBackground } from '../../engine/adopt.js';
import { preload } from '../../engine/fetching/preload.js';
import type { Turn } from '../../engine/schedule.js';
import { isModule } from '../../engine/script-kind.js';
import { runExternal } from '../../engine/script-runner.js';
import type { RunningTag } from '../../engine/tag.js';
import { isWebKit } from '../../lib/is-webkit.js';
import { trusted } from '../../lib/trusted.js';
import { delay, eventOn } from '../../lib/waiting.js';
import { insert, park, type ParsedScript } from './parsed-script.js';
import { sheetsLoaded } from './sheets-loaded.js';

/** An inline module gives no sign of having run. */
const INLINE_MODULE_TIME = 20;

/**
 * Inline, a script's address is read as it is parsed, and a later one changes nothing. A parked script would start with
 * the new address at once, so until the returned function is called it only remembers one.
 */
function pinAddress(element: HTMLScriptElement): () => void {
  const { src, setAttribute } = element;
  let later: string | undefined;
  const remember = (address: string) => {
    later = address;
  };
  Object.defineProperties(element, {
    src: { configurable: true, get: () => src, set: remember },
    setAttribute: {
      configurable: true,
      value: (name: string, value: string) =>
        /^src$/i.test(name) ? remember(value) : setAttribute.call(element, name, value),
    },
  });
  return () => {
    for (const name of ['src', 'setAttribute']) Reflect.deleteProperty(element, name);
    if (later !== undefined) element.src = trusted('createScriptURL', String(later));
  };
}

/** A stream's `defer` and module scripts. They stand in the tree from the start, and run in order at the end. */
export class DeferredScripts {
  /** Each with the function that ends the pinning of its address. */
  readonly #waiting = new Map<ParsedScript, (() => void) | undefined>();
  readonly #tag: RunningTag;
  readonly #turn: Turn;
  readonly #root: Element;

  constructor(tag: RunningTag, turn: Turn, root: Element) {
    this.#tag = tag;
    this.#turn = turn;
    this.#root = root;
  }

  get isEmpty(): boolean {
    return this.#waiting.size === 0;
  }

  add(script: ParsedScript): void {
    const { element } = script;
    const { signal } = this.#tag;
    park(script);
    if (!element.isConnected) return;
    if (!isModule(element)) preload(element, signal);
    this.#waiting.set(script, element.src ? pinAddress(element) : undefined);
    // A parked script starts by itself if it is moved.
    eventOn(element, 'load error', signal).then(() => this.#waiting.delete(script));
  }

  async run(): Promise<void> {
    const tag = this.#tag;
    for (const [script, unpin] of this.#waiting) {
      // Inline, WebKit runs a deferred script without waiting for style sheets, though the standard says to wait:
      // https://html.spec.whatwg.org/multipage/parsing.html#the-end
      if (!isWebKit()) await sheetsLoaded(tag, this.#turn);
      if (tag.signal.aborted) return;
      this.#waiting.delete(script);
      if (isModule(script.element)) {
        this.#start(script);
        const ended = trackInBackground(script.element, tag) ?? delay(INLINE_MODULE_TIME, tag.signal);
        unpin?.();
        await ended;
      } else {
        await runExternal(tag, this.#turn, script.element, () => this.#start(script));
        this.#turn.release();
        unpin?.();
      }
    }
  }

  /** Inline, a deferred script runs even if it has been taken out of the page. */
  #start(script: ParsedScript): void {
    if (!script.element.isConnected) this.#root.append(script.marker);
    insert(script);
  }
}

// Many widgets load one library, which looks for its units once. A slot that starts after that is never served.

import type { RunningTag } from '../../engine/tag.js';
import type { ScriptTiming } from '../../engine/tag-status.js';
import { pagePart } from '../../lib/page.js';
import { observePlace } from '../../lib/stand-in.js';
import { delay, onAbort, type Signal, type Span, span } from '../../lib/waiting.js';
import { holdsOnlyOwnMarkup } from './own-markup.js';
import { showsAnything } from './shown-parts.js';

/** A library that does serve a new unit gets this many ms for it, while the slot is in sight. */
const PATIENCE = 2000;
// Each ad on a page that stays open may come from a new address.
const MOST_SCRIPTS = 200;

/** What is remembered of a tag that was the first to load a script. It outlives its slot, and so must not hold it. */
class Loader {
  readonly label: string;
  readonly progress: RunningTag['progress'];
  #running?: { html: string; content: Element };
  #wasDrawnIn = false;

  constructor({ label, progress, html, signal }: RunningTag, content: Element) {
    this.label = label;
    this.progress = progress;
    this.#running = { html, content };
    onAbort(signal, () => {
      this.#wasDrawnIn = !progress.stopped && this.isDrawnIn();
      this.#running = undefined;
    });
  }

  isDrawnIn(): boolean {
    return this.#running ? !holdsOnlyOwnMarkup(this.#running.content, this.#running.html) : this.#wasDrawnIn;
  }

  isLoading(): boolean {
    return Boolean(this.#running) && this.#hasUnfinishedScript();
  }

  wasCutShort(): boolean {
    return !this.#running && this.#hasUnfinishedScript();
  }

  #hasUnfinishedScript(): boolean {
    return this.progress.scripts.some(({ end }) => !end);
  }
}

interface Library {
  script: ScriptTiming;
  loader: Loader;
}

/** The first load of each script, by its address without the query. */
const libraries = pagePart('libraries', () => new Map<string, Library>());

const withoutQuery = (url: string) => url.replace(/[?#][^]*/, '');

/** Snippets build an address from pieces, so the path and the site's name are looked for apart. */
function isNamedIn(html: string, url: string): boolean {
  const [, host, path] = /^https?:\/\/([^/]+)(\/[^?#]+)/.exec(url) ?? [];
  if (!host || !path || !html.includes(path)) return false;
  return host === location.host || html.includes(host.split('.').slice(-2).join('.'));
}

/** The same path with another query is a request for another ad, and not the same library. */
function usesScript({ html, progress }: RunningTag, url: string): boolean {
  const own = progress.scripts.filter((script) => withoutQuery(script.url) === withoutQuery(url));
  return own.length ? own.some((script) => script.url === url) : isNamedIn(html, url);
}

/** Warns of a tag that names a script which an earlier slot had loaded, and in whose slot nothing is drawn. */
export class LibraryWatch {
  readonly #start = performance.now();
  readonly #slot: Element;
  readonly #tag: RunningTag;
  readonly #content: Element;
  #loader?: Loader;
  #notedScripts = 0;
  #isOver = false;

  constructor(slot: Element, tag: RunningTag, content: Element) {
    this.#slot = slot;
    this.#tag = tag;
    this.#content = content;
  }

  /** Remembers the scripts that the tag has begun to load since the last call, for the slots that come later. */
  noteScripts(): void {
    const { scripts } = this.#tag.progress;
    for (; this.#notedScripts < scripts.length; this.#notedScripts++) {
      const script = scripts[this.#notedScripts]!;
      const key = withoutQuery(script.url);
      if (libraries().has(key) || libraries().size >= MOST_SCRIPTS) continue;
      this.#loader ??= new Loader(this.#tag, this.#content);
      libraries().set(key, { script, loader: this.#loader });
    }
  }

  /** To be called once the tag is parsed. A library may wait for the reader, so only time in sight counts. */
  awaitDrawing(): void {
    if (!this.#earlierLibraries().length || this.#isDrawnIn()) return;
    const watching = span(this.#tag.signal);
    let inSight: Span | undefined;
    observePlace(this.#slot, watching, (isIntersecting) => {
      if (isIntersecting) {
        if (inSight) return;
        inSight = span(watching);
        this.#checkLater(inSight).then(watching.end);
      } else {
        inSight?.end();
        inSight = undefined;
      }
    });
  }

  /** Gives the warning now if it is due, since the tag is about to be given up. */
  check(): void {
    if (this.#isOver || this.#isBusy()) return;
    this.#isOver = true;
    const missed = this.#earlierLibraries().find(({ loader }) => this.#wouldHaveBeenServedBy(loader));
    if (!missed || this.#isDrawnIn()) return;
    const { script, loader } = missed;
    // After a reload or a second mount, the earlier slot goes by the same name as this one.
    const earlier = loader.label === this.#tag.label ? `an earlier run of ${loader.label}` : loader.label;
    const cause = loader.wasCutShort()
      ? `${earlier} had ended with ${script.url} half loaded`
      : `${earlier} had already loaded ${script.url}, and such a library may look for its units only once`;
    this.#tag.warn(
      'late-for-library',
      `nothing was drawn: ${cause}. Add isolate="frame" to this slot, so that it gets a library of its own.`,
    );
  }

  async #checkLater(signal: Signal): Promise<void> {
    let wasBusy;
    do {
      wasBusy = this.#isBusy();
      await delay(PATIENCE, signal);
    } while ((wasBusy || this.#isBusy()) && this.#tag.timeLeft() > 0);
    this.check();
  }

  #earlierLibraries(): Library[] {
    return [...libraries().values()].filter(
      ({ script, loader }) =>
        loader !== this.#loader &&
        script.start < this.#start &&
        script.ok !== false &&
        usesScript(this.#tag, script.url),
    );
  }

  #isBusy(): boolean {
    const { parsed, expectedDrawings } = this.#tag.progress;
    return !parsed || Boolean(expectedDrawings) || this.#earlierLibraries().some(({ loader }) => loader.isLoading());
  }

  #isDrawnIn(): boolean {
    // A tag that has loaded nothing may have made its empty box with its own inline code.
    if (!this.#tag.progress.scripts.length && !showsAnything(this.#content)) return false;
    return !holdsOnlyOwnMarkup(this.#content, this.#tag.html);
  }

  /** This keeps the warning from a tracker that never draws, and from an ad server that merely has no ad this time. */
  #wouldHaveBeenServedBy(loader: Loader): boolean {
    const { errors } = this.#tag.progress;
    if (errors.some(({ code }) => code === 'load-failed')) return false;
    const hasUnit = Boolean(this.#content.querySelector(':not(script,noscript,style,link)'));
    if (loader.wasCutShort()) return hasUnit || errors.length > 0;
    return (hasUnit || !loader.progress.written) && loader.isDrawnIn();
  }
}

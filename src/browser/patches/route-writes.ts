import { likelyOwner, noteStillRunning } from '../engine/owner.js';
import type { RunningTag } from '../engine/tag.js';
import { pagePart } from '../lib/page.js';
import { pageSettings } from '../lib/page-settings.js';
import { sharedState } from '../lib/shared-state.js';
import { warn } from '../lib/warn.js';
import { define, warnOfLock } from './intercept.js';
import { realReadyState } from './load-events.js';

const METHOD_NAMES = ['write', 'writeln', 'open', 'close'] as const;

type MethodName = (typeof METHOD_NAMES)[number];
type Method = (this: Document, ...args: unknown[]) => unknown;
/** Whose code is running: a tag's, or else that of the document's own page. */
type Caller = RunningTag | Document;

/** One of a document's methods, which whoever replaces it replaces for themselves alone. */
interface Route {
  replaceFor(caller: Caller, replacement: unknown): void;
  /** If the method has been redefined, puts the route back, and leaves the new method to `caller`. */
  reclaimFrom(caller: Caller): void;
}

const routesOf = (doc: Document) => sharedState(doc, 'write-routes', () => new Map<MethodName, Route>());

/** `Document.prototype.write` as it was before the page was patched, so that no later library stands in its way. */
export const nativeWrite = pagePart('native-write', () => window.Document.prototype.write);

/** From now on, a write to the page that no tag owns is dropped if it would wipe the page. */
export function guardPage(): void {
  pageSettings().guarded = document;
}

function isGuarded(doc: Document): boolean {
  const { guarded, defaults } = pageSettings();
  return guarded === doc && !/^\s*(off|false)/i.test(defaults.get('guard') ?? '');
}

/** Only a script that the page's parser is running, or its load handler, has a place in the page to write to. */
function hasPlaceToWrite(doc: Document): boolean {
  const script = doc.currentScript ?? (doc.defaultView?.event?.currentTarget as Element | undefined);
  return script?.localName === 'script' && realReadyState(doc) === 'loading';
}

function createShim(doc: Document, name: MethodName, native: Method): Method {
  return function (...args) {
    // With three arguments, `document.open` is another name for `window.open`.
    if (this !== doc || (name === 'open' && args.length > 2)) return native.apply(this, args);

    const tag = likelyOwner(doc);
    if (!tag) {
      if (name === 'close' || !isGuarded(doc) || hasPlaceToWrite(doc)) return native.apply(this, args);
      warn(
        `dropped a document.${name}() that no tag owns: it would wipe the page. ` +
          'If a tag made the call, give its slot isolate="frame". ' +
          'If the page means to replace itself, add data-guard="off" to the script that loads deferred-slot.',
      );
    }
    if (name === 'open') return doc;
    if (name !== 'close') tag?.write(args.map(String).join('') + (name === 'writeln' ? '\n' : ''));
    noteStillRunning(doc);
  };
}

function createRoute(doc: Document, prototype: Document, name: MethodName): Route {
  const shim = createShim(doc, name, prototype[name] as Method);
  const replacements = new WeakMap<Caller, unknown>();
  const caller = (): Caller => likelyOwner(doc) ?? doc;
  const accessor = {
    get() {
      const who = caller();
      // The page gets whatever a later library has defined on the prototype.
      return replacements.get(who) ?? (who === doc ? prototype[name] : shim);
    },
    set(replacement: unknown) {
      replacements.set(caller(), replacement);
    },
  };

  /** Stands in for the accessor where the page has made the property permanent, but has left it writable. */
  function dispatch(this: Document, ...args: unknown[]): unknown {
    return (accessor.get() as Method).apply(this, args);
  }

  function reclaimFrom(redefiner: Caller): void {
    const present = Object.getOwnPropertyDescriptor(doc, name);
    if (present?.get === accessor.get || present?.value === dispatch) return;
    if (present) replacements.set(redefiner, doc[name]);
    if (present?.configurable !== false) define(doc, name, accessor);
    else if (present.writable) Reflect.set(doc, name, dispatch);
    else warnOfLock(name);
  }

  reclaimFrom(doc);
  define(prototype, name, {
    set: accessor.set,
    get() {
      // The document itself gets this far only after `delete document.write`, which is how some tags restore it.
      if (this === doc) {
        replacements.delete(caller());
        define(doc, name, accessor);
      }
      return shim;
    },
  });
  return { reclaimFrom, replaceFor: (who, replacement) => replacements.set(who, replacement) };
}

/** Sends `write`, `writeln`, `open` and `close` to the tag that called them, and drops those that would wipe the page. */
export function routeWrites(doc: Document, view: typeof window): void {
  nativeWrite();
  for (const name of METHOD_NAMES) routesOf(doc).set(name, createRoute(doc, view.Document.prototype, name));
}

/**
 * `Object.defineProperty(document, 'write', …)` cannot be intercepted, and takes every tag's writes. This undoes it
 * for all but `redefiner`, who is taken to have done it: the page, unless a tag is given.
 */
export function reclaimWrites(doc: Document, redefiner: Caller = doc): void {
  for (const route of routesOf(doc).values()) route.reclaimFrom(redefiner);
}

/** Replaces a method of the document for one tag, as though the tag had assigned it. */
export function replaceWriteMethod(tag: RunningTag, name: MethodName, replacement: Method): void {
  routesOf(tag.document).get(name)?.replaceFor(tag, replacement);
}

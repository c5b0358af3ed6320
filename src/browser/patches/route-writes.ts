import { currentOwner, likelyOwner, noteStillRunning } from '../engine/owner.js';
import { pageSettings } from '../lib/page-settings.js';
import { warn } from '../lib/warn.js';
import { define } from './intercept.js';
import { realReadyState } from './load-events.js';

type Method = (this: Document, ...args: unknown[]) => unknown;

/** From now on, a write to the page that no tag owns is dropped if it would wipe the page. */
export function guardPage(): void {
  pageSettings().guarded = document;
}

/** Only a script that the page's parser is running has a place in the page to write to. */
function pageMayWrite(doc: Document): boolean {
  const script = doc.currentScript ?? (doc.defaultView?.event?.currentTarget as Element | undefined);
  const isParsing = realReadyState(doc) === 'loading' && script?.localName === 'script';
  return (
    isParsing || pageSettings().guarded !== doc || /^\s*(off|false)/i.test(pageSettings().defaults.get('guard') ?? '')
  );
}

/** Sends `write`, `writeln`, `open` and `close` to the tag that called them, and drops those that would wipe the page. */
export function routeWrites(doc: Document, view: typeof window): void {
  const { prototype } = view.Document;
  for (const name of ['write', 'writeln', 'open', 'close'] as const) {
    const native = prototype[name] as Method;

    install(doc, prototype, name, function (...args) {
      const tag = likelyOwner(doc);
      const opensWindow = name === 'open' && args.length > 2;
      const isPagesOwn = !tag && (name === 'close' || pageMayWrite(doc));
      if (this !== doc || opensWindow || isPagesOwn) return native.apply(this, args);

      if (!tag) warn(`dropped a document.${name}() that no tag owns: it would wipe the page`);
      if (name === 'open') return doc;
      if (name !== 'close') tag?.write(args.map(String).join('') + (name === 'writeln' ? '\n' : ''));
      noteStillRunning(doc);
    });
  }
}

/** Puts `shim` in place in such a way that whoever replaces it does so for themselves alone. */
function install(doc: Document, prototype: Document, name: keyof Document, shim: Method): void {
  const replacements = new WeakMap<object, unknown>();
  const caller = () => currentOwner(doc) ?? doc;
  const onDocument = {
    // The page gets what a later library has defined on the prototype.
    get: () => replacements.get(caller()) ?? (currentOwner(doc) ? shim : prototype[name]),
    set: (replacement: unknown) => replacements.set(caller(), replacement),
  };
  if (Object.hasOwn(doc, name)) onDocument.set(doc[name]);
  define(doc, name, onDocument);
  define(prototype, name, {
    ...onDocument,
    get() {
      // The page's document only gets this far after `delete document.write`, which is how some tags restore it.
      if (this === doc) {
        replacements.delete(caller());
        define(doc, name, onDocument);
      }
      return shim;
    },
  });
}

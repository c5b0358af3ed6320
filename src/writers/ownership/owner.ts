import type { Tag } from '../tag.js';
import { CONTENT } from '../writer.js';

const owners = new WeakMap<object, Tag>();
const returned = new WeakMap<Node, boolean>();
let acting: Tag | undefined;
let presumed: Tag | undefined;

/** Marks a script, or the content element with every script in it, as `tag`'s. */
export function own(element: Element, tag: Tag): void {
  owners.set(element, tag);
}

function scriptOwner(script: unknown): Tag | undefined {
  return script instanceof HTMLScriptElement ? (owners.get(script) ?? owners.get(script.closest(CONTENT) ?? script)) : undefined;
}

/** The tag whose code is running: one of its scripts, a callback run by `actAs`, or a script's load handler. */
export function currentOwner(): Tag | undefined {
  const script = document.currentScript;
  if (script && !returned.has(script)) {
    returned.set(script, false);
    queueMicrotask(() => returned.set(script, true));
  }
  return scriptOwner(script) ?? acting ?? scriptOwner(window.event?.currentTarget);
}

/** `document.currentScript` stays set through the microtasks after a script, which include the page's observers. */
export const scriptHasReturned = () => returned.get(document.currentScript ?? document);

export function actAs<Result>(tag: Tag, action: () => Result): Result {
  const outer = acting;
  acting = tag;
  try {
    return action();
  } finally {
    acting = outer;
  }
}

/**
 * Until the returned function is called, a write with no known owner is taken to be `tag`'s.
 * This is a guess, so nothing is imitated on the strength of it.
 */
export function presume(tag: Tag): () => void {
  const outer = presumed;
  presumed = tag;
  return () => {
    if (presumed === tag) presumed = outer?.live ? outer : undefined;
  };
}

export const likelyOwner = (): Tag | undefined => currentOwner() ?? (document.currentScript ? undefined : presumed);

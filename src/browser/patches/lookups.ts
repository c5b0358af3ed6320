// While a page is parsed nothing exists past the running script, and tags find their place by taking the last of a kind.

import { isInParserScript, parserScriptsOf } from '../engine/load-events.js';
import { certainOwner, ownerOf, tagAround } from '../engine/owner.js';
import type { RunningTag } from '../engine/tag.js';
import { nextTask } from '../lib/next-task.js';
import { warnOfLock } from './intercept.js';

const LIST_LOOKUPS = ['getElementsByTagName', 'getElementsByClassName', 'getElementsByName', 'querySelectorAll'];

type List = HTMLCollection | NodeListOf<Element>;

/** Where a list would end if the tag were inline. */
interface Ending {
  /** The whole list's length when this was worked out. */
  total: number;
  /** How many elements come before the first one that would not be there yet. */
  length: number;
  /** The scripts after that which the tag has injected itself. */
  injected: Element[];
}

function parsingTag(doc: Document): RunningTag | undefined {
  const tag = certainOwner(doc);
  return tag?.content && isInParserScript(tag) && doc.contains(tag.content) ? tag : undefined;
}

/** Whether `element` stands after all that the tag has written. */
function follows(element: Element, { content }: RunningTag): boolean {
  const position = content!.compareDocumentPosition(element);
  return (position & Node.DOCUMENT_POSITION_FOLLOWING) !== 0 && (position & Node.DOCUMENT_POSITION_CONTAINED_BY) === 0;
}

const totalOf = (list: List): number => Reflect.get(Object.getPrototypeOf(list), 'length', list);

/** Only later scripts and the content of later slots are left out, and only from the end. The page's own stays. */
function endingOf(list: List, tag: RunningTag): Ending {
  const total = totalOf(list);
  const injected: Element[] = [];
  let length = total;
  for (; length > 0; length--) {
    const element = list[length - 1]!;
    if (!(element.localName === 'script' || tagAround(element)) || !follows(element, tag)) break;
    if (ownerOf(element) === tag) injected.unshift(element);
  }
  return { total, length, injected };
}

/**
 * Gives the browser's own live list a shorter `length` while the tag's script runs. All else about it stays as it is,
 * and a library that keeps the list finds it whole afterwards.
 */
function shorten(doc: Document, list: List, tag: RunningTag, first: Ending): void {
  let ending = first;
  function get(): number {
    if (parsingTag(doc) !== tag) return totalOf(list);
    if (totalOf(list) !== ending.total) ending = endingOf(list, tag);
    return ending.length;
  }
  Object.defineProperty(list, 'length', { configurable: true, get });
  nextTask().then(() => {
    if (Object.getOwnPropertyDescriptor(list, 'length')?.get === get) Reflect.deleteProperty(list, 'length');
  });
}

/** A script that the tag has added to the end of the body follows it directly inline, which no length can express. */
function withInjected(doc: Document, list: List, tag: RunningTag): List {
  return new Proxy(list, {
    get(_, key) {
      const { length, injected } = endingOf(list, tag);
      const isCut = parsingTag(doc) === tag;
      const at = (index: number) => (isCut && index >= length ? injected[index - length] : list[index]);
      if (key === 'length') return isCut ? length + injected.length : totalOf(list);
      if (key === 'item') return (index: number) => at(index) ?? null;
      if (key === 'namedItem') return (list as HTMLCollection).namedItem?.bind(list);
      return /^\d+$/.test(String(key)) ? at(Number(key)) : Reflect.get(list, key);
    },
  });
}

function cutList(doc: Document, list: List): List {
  const tag = parsingTag(doc);
  const ending = tag && endingOf(list, tag);
  if (!ending || ending.length + ending.injected.length === ending.total) {
    // An earlier look may have shortened it.
    if (tag) Reflect.deleteProperty(list, 'length');
    return list;
  }
  if (ending.injected.length) return withInjected(doc, list, tag);
  shorten(doc, list, tag, ending);
  return list;
}

/** Inline, a later tag has not begun, and an earlier one has finished with whatever goes by the same name. */
function ownFirst(doc: Document, found: Element | null, selector: () => string): Element | null {
  const tag = parsingTag(doc);
  const other = tag && found && tagAround(found);
  if (!other || other === tag || ownerOf(found) === tag) return found;
  if (follows(found, tag)) return null;
  return other.progress.parsed ? found : (tag.content!.querySelector(selector()) ?? found);
}

type Lookup = (this: Document, ...args: string[]) => unknown;

/** Puts a property on the document itself, and returns the function that takes it off, unless a tag has replaced it. */
function cover(doc: Document, name: string, makeCover: (real: () => unknown) => PropertyDescriptor): () => void {
  const own = Object.getOwnPropertyDescriptor(doc, name);
  const real = () => (own ? (own.get?.call(doc) ?? own.value) : Reflect.get(Object.getPrototypeOf(doc), name, doc));
  const property = { configurable: true, ...makeCover(real) };
  if (!Reflect.defineProperty(doc, name, property)) warnOfLock(name);
  return () => {
    const present = Object.getOwnPropertyDescriptor(doc, name);
    if (present?.value !== property.value || present?.get !== property.get) return;
    if (own) Reflect.defineProperty(doc, name, own);
    else Reflect.deleteProperty(doc, name);
  };
}

function coverLookups(doc: Document): () => void {
  const coverMethod = (name: string, amend: (found: never, query: string) => unknown) =>
    cover(doc, name, (real) => ({
      writable: true,
      value(this: Document, ...args: string[]) {
        return amend((real() as Lookup).apply(this, args) as never, args[0]!);
      },
    }));

  const uncovers = [
    cover(doc, 'scripts', (real) => ({ get: () => cutList(doc, real() as List) })),
    ...LIST_LOOKUPS.map((name) => coverMethod(name, (list) => cutList(doc, list))),
    coverMethod('getElementById', (found, id) => ownFirst(doc, found, () => `#${CSS.escape(id)}`)),
    coverMethod('querySelector', (found, selector) => ownFirst(doc, found, () => selector)),
  ];
  return () => uncovers.forEach((uncover) => uncover());
}

/**
 * Keeps from a tag's blocking scripts the elements that they would not find inline. The patch is in place only while
 * such a script runs, so at any other time the page calls the browser's own methods.
 */
export function imitateLookups(doc: Document): void {
  parserScriptsOf(doc).patch = () => coverLookups(doc);
}

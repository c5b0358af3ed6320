// While a page is parsed nothing exists past the running script, and tags find their place by taking the last of a kind.

import { isInParserScript } from '../engine/load-events.js';
import { certainOwner, ownerOf, tagAround } from '../engine/owner.js';
import type { RunningTag } from '../engine/tag.js';
import { intercept, interceptProperty } from './intercept.js';

const PRECEDING: Node['DOCUMENT_POSITION_PRECEDING'] = 2;

type List = ArrayLike<Element> & Iterable<Element>;

function parsingTag(doc: Document): RunningTag | undefined {
  const tag = certainOwner(doc);
  return tag?.content && isInParserScript(tag) && doc.contains(tag.content) ? tag : undefined;
}

/** Whether `element` would be there by now if the tag were inline. */
function isParsedYet(tag: RunningTag, element: Element): boolean {
  const content = tag.content!;
  const precedes = (content.compareDocumentPosition(element) & PRECEDING) !== 0;
  return precedes || content.contains(element) || ownerOf(element) === tag;
}

/** Leaves out later scripts and the content of later slots. A library may keep the list, so after the script it is whole. */
function cutList(doc: Document, list: List): List {
  const tag = parsingTag(doc);
  if (!tag) return list;
  const part = [...list].filter(
    (element) => isParsedYet(tag, element) || !(element.localName === 'script' || tagAround(element)),
  );
  if (part.length === list.length) return list;

  return new Proxy(list, {
    get(_, key) {
      const elements = parsingTag(doc) === tag ? part : list;
      return key === 'item'
        ? (index: number) => elements[index]
        : (Reflect.get(elements, key) ?? Reflect.get(list, key));
    },
  });
}

/** Inline, a later tag has not begun, and an earlier one has finished with whatever goes by the same name. */
function ownFirst(doc: Document, found: Element | null, selector: () => string): Element | null {
  const tag = parsingTag(doc);
  const other = tag && found && tagAround(found);
  if (!other || other === tag) return found;
  if (!isParsedYet(tag, found)) return null;
  return other.progress.parsed ? found : (tag.content!.querySelector(selector()) ?? found);
}

/** Keeps from a tag's blocking scripts the elements that they would not find inline. */
export function imitateLookups(doc: Document): void {
  interceptProperty<List>(doc, 'scripts', (list) => cutList(doc, list));
  intercept(doc, 'getElementsByTagName getElementsByClassName getElementsByName querySelectorAll', (find) =>
    cutList(doc, find() as List),
  );
  intercept<[string]>(doc, 'getElementById querySelector', (find, [query], name) =>
    ownFirst(doc, find() as Element | null, () => (name === 'querySelector' ? query : `#${CSS.escape(query)}`)),
  );
}

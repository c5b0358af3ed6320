import type { Layout, Offset } from './layout.js';
import type { Locator, TagId } from './locate.js';
import type { Box, Paint, paintOf } from './paint.js';
import type { SlotReader } from './slots.js';

/** One element or run of text. A slot's own elements are not listed, so the two visits should give the same list. */
export interface Item {
  /** An element's name, or `#text`. */
  name: string;
  text?: string;
  attributes: Record<string, string>;
  /** With the order of the list, this gives the tree. */
  childCount: number;
  owner?: TagId;
  paint?: Paint;
  /** Where it is painted once the tags that are set aside take no space. */
  comparedBox?: Box;
  /** By a slot's id, how far that box moves when the slot's tag takes no space either. Missing if not at all. */
  shifts?: Record<number, Offset>;
  /** It is in a frame, so its box is not in the page's coordinates. */
  isFramed: boolean;
}

export interface Survey {
  items: Item[];
  /** Each address that a tag's elements refer to, scripts included. */
  addresses: (TagId & { url: string })[];
  /** The elements that a tag opens and does not close. */
  leftOpen: (TagId & { name: string })[];
  /** The tags in which the slot's `ready` selector matches nothing. */
  unready: TagId[];
  width: number;
  height: number;
}

export interface SurveyOptions {
  /** The tags whose space differs on purpose, and is left out. In the page as it is, their whole slot is left out. */
  setAside: (TagId & { isShown: boolean })[];
  /** For each slot, which of its tags its content is from, and its `ready` selector. */
  slots: Record<number, { shownTag: number; ready?: string; isIsolated: boolean }>;
  /** In the frame of an isolated slot, the tag that it holds. */
  owner?: TagId;
}

interface Tools {
  locator: Locator;
  reader: SlotReader;
  layout: Layout;
  paint: typeof paintOf;
}

/** Lists the page's tree with what each node paints. */
export function survey({ locator, reader, layout, paint }: Tools, options: SurveyOptions): Survey {
  const UNLISTED = /^(script|template|noscript|meta|base|title|link|style)$/;
  const WRAPPERS = /^deferred-(slot|content|late)$/;
  const result: Survey = {
    items: [],
    addresses: [],
    leftOpen: [],
    unready: [],
    width: innerWidth,
    height: 0,
  };
  const nodes: Node[] = [];
  const extents = locator.extents();
  let { owner } = options;

  function noteAddresses(element: Element): void {
    for (const name of ['currentSrc', 'src', 'data', 'poster', ...(element.localName === 'link' ? ['href'] : [])]) {
      const url: unknown = Reflect.get(element, name);
      if (owner && url && typeof url === 'string') result.addresses.push({ ...owner, url });
    }
  }

  function list(node: Node, item: Pick<Item, 'name' | 'text' | 'attributes'>): Item {
    // A marquee is never in the same place twice.
    const painted = node.parentElement?.closest('marquee') ? undefined : paint(node);
    const listed = { ...item, childCount: 0, owner, paint: painted, isFramed: node.ownerDocument !== document };
    result.items.push(listed);
    nodes.push(node);
    return listed;
  }

  /** Each of these returns how many items it has added at its own level. */
  function visitChildren(parent: Node | null | undefined): number {
    return [...(parent?.childNodes ?? [])].reduce((count, child) => count + visit(child), 0);
  }

  function visit(node: Node): number {
    if (node.nodeType === Node.ELEMENT_NODE) return visitElement(node as Element);
    if (node.nodeType === Node.TEXT_NODE) return visitText(node as Text);
    const opened = extents.find(({ start }) => start === node);
    if (opened) owner = { slot: opened.slot, tag: opened.tag };
    if (extents.some(({ end }) => end === node)) owner = undefined;
    return 0;
  }

  function visitText(node: Text): number {
    const text = node.wholeText.replace(/\s+/g, ' ').trim();
    if (!text || node.previousSibling?.nodeType === Node.TEXT_NODE) return 0;
    list(node, { name: '#text', text, attributes: {} });
    return 1;
  }

  function visitSlot(slot: Element): number {
    const id = locator.numberOf(slot);
    const known = locator.isUnwrapped ? undefined : options.slots[id];
    const shown = [...slot.children].filter(
      (child) => child.localName === 'deferred-content' || (child.slot === 'fallback' && child.checkVisibility()),
    );
    // A slot that a script has made is a slot in both visits, so there is nothing to compare it with.
    if (!known) return 0;
    const outer = owner;
    owner = { slot: id, tag: known.shownTag };
    const count = shown.reduce((sum, child) => sum + visit(child), 0);
    owner = outer;
    return count;
  }

  function visitElement(element: Element): number {
    const name = element.localName;
    noteAddresses(element);
    if (UNLISTED.test(name)) return 0;
    if (name === 'deferred-slot') return visitSlot(element);
    if (WRAPPERS.test(name)) return visitChildren(element);
    if (name === 'deferred-inspector') return 0;

    const attributes = [...element.attributes].filter((attribute) => !/^(nonce|slot)$/.test(attribute.name));
    const item = list(element, { name, attributes: Object.fromEntries(attributes.map((a) => [a.name, a.value])) });
    const isIsolation = owner && !locator.isUnwrapped && options.slots[owner.slot]?.isIsolated && !item.isFramed;
    const inner = owner && !isIsolation ? (element as HTMLIFrameElement).contentDocument?.body : undefined;
    item.childCount = visitChildren(element.shadowRoot) + visitChildren(name === 'iframe' ? inner : element);
    return 1;
  }

  function nodesOf({ slot, tag }: TagId): Node[] {
    if (!locator.isUnwrapped) return [reader.withNumber(slot) ?? []].flat();
    return nodes.filter((_, index) => {
      const item = result.items[index]!;
      return item.owner?.slot === slot && item.owner.tag === tag && !item.isFramed;
    });
  }

  /** Notes how far each item moves when one slot's tag takes no space, which shows what that slot has a bearing on. */
  function measureShifts(): void {
    const measured = [...result.items.entries()].filter(([, item]) => item.comparedBox && !item.isFramed);
    for (const [id, { shownTag }] of Object.entries(options.slots)) {
      const slot = Number(id);
      layout.without(nodesOf({ slot, tag: shownTag }), () => {
        for (const [index, item] of measured) {
          const { x, y } = layout.positionOf(nodes[index]!);
          const shift = { x: x - item.comparedBox!.x, y: y - item.comparedBox!.y };
          if (shift.x || shift.y) item.shifts = { ...item.shifts, [slot]: shift };
        }
      });
    }
  }

  layout.finishAnimations();
  // Nothing in the head is shown, but a tag may begin there and load its scripts there.
  for (const node of document.head?.childNodes ?? []) {
    if (node instanceof Element) noteAddresses(node);
    if (node instanceof Comment) visit(node);
  }
  visitChildren(document.body);

  for (const { slot, tag, range, start, end } of extents) {
    const isInside = (element: Element) => range.comparePoint(element, 0) === 0;
    const holder = end.parentElement;
    if (holder && holder !== start.parentElement && holder !== document.body && isInside(holder)) {
      result.leftOpen.push({ slot, tag, name: holder.localName });
    }
    const { ready } = options.slots[slot] ?? {};
    if (ready && CSS.supports(`selector(:is(${ready}))`)) {
      if (![...document.querySelectorAll(`:is(${ready})`)].some(isInside)) result.unready.push({ slot, tag });
    }
  }

  // A tag that its slot gave up is left out of the screenshot too.
  const givenUp = options.setAside.filter(({ isShown }) => !isShown).flatMap(nodesOf);
  if (locator.isUnwrapped) givenUp.forEach(layout.hide);
  for (const [index, { paint: painted }] of result.items.entries()) {
    if (painted) painted.box = paint(nodes[index]!)?.box ?? painted.box;
  }
  result.height = Math.max(innerHeight, document.documentElement.scrollHeight, document.body?.scrollHeight ?? 0);

  layout.without(options.setAside.filter(({ isShown }) => isShown).flatMap(nodesOf), () => {
    for (const [index, item] of result.items.entries()) item.comparedBox = item.paint && paint(nodes[index]!)?.box;
    measureShifts();
  });
  return result;
}

import { pagePart } from '../lib/page.js';
import { slotName } from '../settings/settings.js';
import type { Slot } from './slot.js';

interface PageSlots {
  connected: Set<Slot>;
  /** The same slots in document order. It is missing until someone asks, since sorting is slow. */
  ordered?: Slot[];
}

const pageSlots = pagePart<PageSlots>('slots', () => ({ connected: new Set() }));

export function addSlot(slot: Slot): void {
  pageSlots().connected.add(slot);
  pageSlots().ordered = undefined;
}

export function removeSlot(slot: Slot): void {
  pageSlots().connected.delete(slot);
  pageSlots().ordered = undefined;
}

/** A slot in a shadow tree stands where the tree's host does. */
function outermost(node: Node): Node {
  const { host } = node.getRootNode() as ShadowRoot;
  return host ? outermost(host) : node;
}

function byPosition(a: Node, b: Node): number {
  return outermost(a).compareDocumentPosition(outermost(b)) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1;
}

/** Every slot in the page, shadow trees included, in document order. */
export function connectedSlots(): readonly Slot[] {
  const slots = pageSlots();
  slots.ordered ??= [...slots.connected].sort(byPosition);
  return slots.ordered;
}

/** A slot by its name, or else by its place on the page. */
export function slotLabel(slot: Element): string {
  const name = slotName(slot);
  return name ? `slot "${name}"` : `slot ${connectedSlots().indexOf(slot as Slot) + 1}`;
}

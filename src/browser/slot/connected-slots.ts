import { slotName } from '../settings/settings.js';
import type { Slot } from './slot.js';

const FOLLOWING: Node['DOCUMENT_POSITION_FOLLOWING'] = 4;

const connected = new Set<Slot>();
let ordered: Slot[] | undefined;

export function setConnected(slot: Slot, isConnected: boolean): void {
  if (isConnected) connected.add(slot);
  else connected.delete(slot);
  ordered = undefined;
}

/** A slot in a shadow tree stands where the tree's host does. */
const outermost = (node: Node): Node => {
  const { host } = node.getRootNode() as ShadowRoot;
  return host ? outermost(host) : node;
};

const byPosition = (a: Node, b: Node) => (outermost(a).compareDocumentPosition(outermost(b)) & FOLLOWING ? -1 : 1);

/** Every slot in the page, shadow trees included, in document order. */
export function connectedSlots(): readonly Slot[] {
  ordered ??= [...connected].sort(byPosition);
  return ordered;
}

/** A slot by its name, or else by its place on the page. */
export function slotLabel(slot: Element): string {
  const name = slotName(slot);
  return name ? `slot "${name}"` : `slot ${connectedSlots().indexOf(slot as Slot) + 1}`;
}

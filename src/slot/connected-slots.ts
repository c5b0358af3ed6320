import type { DeferredSlot } from './deferred-slot.js';

const connected = new Set<DeferredSlot>();
let ordered: DeferredSlot[] | undefined;

export function setConnected(slot: DeferredSlot, isConnected: boolean): void {
  connected[isConnected ? 'add' : 'delete'](slot);
  ordered = undefined;
}

/** The node and the shadow hosts around it, outermost first. */
function hostsOf(node: Node): Node[] {
  const root = node.getRootNode();
  return root instanceof ShadowRoot ? [...hostsOf(root.host), node] : [node];
}

function byPosition(a: Node, b: Node): number {
  const [first, second] = [hostsOf(a), hostsOf(b)];
  const depth = first.findIndex((node, i) => node !== second[i]);
  const other = second[depth];
  return other && first[depth]!.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_PRECEDING ? 1 : -1;
}

/** Every slot in the page, shadow trees included, in document order. */
export const connectedSlots = (): readonly DeferredSlot[] => (ordered ??= [...connected].sort(byPosition));

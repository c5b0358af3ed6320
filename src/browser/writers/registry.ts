import { waitWithinReason } from '../engine/tag.js';
import { inOrder } from '../order/in-order.js';
import { frameWriter } from './frame-writer.js';
import { nativeWriter } from './native-writer.js';
import type { Writer } from './writer.js';

/** The writers that add-ons have brought. */
export const writers = new Map<string, Writer>();

/** An add-on's script may well arrive after the slot has started. */
const addOnNamed = (name: string): Writer =>
  inOrder(async (tag) => {
    await waitWithinReason(tag, () => writers.has(name));
    const writer = writers.get(name);
    return writer ? writer(tag) : tag.stop('add-on-missing', `needs the add-on deferred-slot-${name}.js`);
  });

export function writerNamed(name: string): Writer {
  if (name === 'native') return nativeWriter;
  return name === 'postscribe' ? addOnNamed(name) : frameWriter(name === 'sandbox');
}

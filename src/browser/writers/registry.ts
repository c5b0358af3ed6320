import type { RunningTag } from '../engine/tag.js';
import { waitWithinReason } from '../engine/wait-within-reason.js';
import { pagePart } from '../lib/page.js';
import { onAbort, span } from '../lib/waiting.js';
import { inOrder } from '../order/in-order.js';
import { isolatingWriter } from './frame-writer.js';
import { nativeWriter } from './native-writer.js';
import type { Writer } from './writer.js';

/** The writers that add-ons have brought, and the tags that wait for one. */
const addOns = pagePart('add-ons', () => ({ byName: new Map<string, Writer>(), waiting: new Set<RunningTag>() }));

export const writers = {
  set(name: string, writer: Writer): void {
    addOns().byName.set(name, writer);
    for (const tag of addOns().waiting) tag.update();
  },
};

/** An add-on's script may well arrive after the slot has started. */
const addOnNamed = (name: string): Writer =>
  inOrder(async (tag) => {
    const { byName, waiting } = addOns();
    const wait = span(tag.signal);
    waiting.add(tag);
    onAbort(wait, () => waiting.delete(tag));
    await waitWithinReason(tag, () => byName.has(name));
    wait.end();
    const writer = byName.get(name);
    return writer ? writer(tag) : tag.stop('add-on-missing', `needs the add-on deferred-slot-${name}.js`);
  });

export function writerNamed(name: string): Writer {
  if (name === 'native') return nativeWriter;
  return name === 'postscribe' ? addOnNamed(name) : isolatingWriter({ isSandboxed: name === 'sandbox' });
}

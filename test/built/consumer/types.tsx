// Compiled against the installed package. Each expected error shows that a type is not `any`.
import { configure, scope, type SlotReport, slots, write } from 'deferred-slot';
import type {} from 'deferred-slot/jsx';
import { DeferredSlot, type DeferredSlotElement } from 'deferred-slot/react';
import { deferredInsertion } from 'deferred-slot/server';

declare module 'deferred-slot' {
  interface CustomScopes {
    withClass: [name: string];
  }
}

scope('withClass', (slot, name) => slot.classList.contains(name));
export const reports: Promise<SlotReport[]> = slots.filled().withClass('side').inView().reload();
// @ts-expect-error -- the scope takes a string
slots.withClass(1);
// @ts-expect-error -- no such scope is declared
slots.undeclared();

document.addEventListener('slot-settle', ({ detail }) => detail.attempts[0]?.scripts[0]?.url.length);
document
  .querySelector('deferred-slot')
  ?.load()
  .then(({ state }) => state === 'filled');
write(document.body, '<b>ad</b>', { timeout: 100 }).then(({ errors }) => errors.join());
DeferredSlots.consent('ads', true);
// @ts-expect-error -- not a trigger
configure({ when: 'later' });
// @ts-expect-error -- not a gravity
deferredInsertion('tag', { gravity: 'up' });

export const good = (
  <deferred-slot size="300x250" tag="<b>ad</b>" when="visible" onslot-settle={({ detail }) => detail.state} />
);
// @ts-expect-error -- not a fit
export const bad = <deferred-slot fit="snug" />;

export const component = (
  <DeferredSlot
    tag="<b>ad</b>"
    tcfPurposes={[1, 3]}
    className="side"
    fallback={<a href="/subscribe">Subscribe</a>}
    onSlotSettle={({ detail }) => detail.state}
    ref={(slot: DeferredSlotElement | null) => void slot?.reload()}
  />
);
// @ts-expect-error -- not a trigger
export const badTrigger = <DeferredSlot tag="" when="later" />;
// @ts-expect-error -- the tag is missing
export const noTag = <DeferredSlot size="300x250" />;

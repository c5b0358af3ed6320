import { ownerOf } from '../../engine/owner.js';
import { trusted } from '../../lib/trusted.js';
import { headSlots } from './head-slots.js';

/** Returns a function that takes markup piece by piece, and tells whether the browser would have ended the head. */
function watchForEndOfHead(): (markup: string) => boolean {
  // A document with no window parses as any other, but runs and fetches nothing.
  const trial = document.implementation.createHTMLDocument();
  trial.open();
  return (markup) => {
    // With scripts off, it would take the pixel in a noscript for the body's. What is in a noframes is always text.
    trial.write(trusted('createHTML', markup.replace(/(<\/?)noscript/gi, '$1noframes')));
    return trial.body !== null;
  };
}

/** Moves `slot` to the start of the body, behind the earlier tags of the head that are there already. */
function moveToBody(slot: Element): void {
  const { body } = document;
  const slots = headSlots().map((entry): Element => entry.slot);
  const earlier = slots.slice(0, slots.indexOf(slot)).findLast((other) => other.parentNode === body);
  const next = earlier ? earlier.nextSibling : body.firstChild;

  // A script that is waiting to run would start as it is inserted again, unless its type is unknown.
  const scripts = [...slot.querySelectorAll('script')].map((script) => ({ script, type: script.getAttribute('type') }));
  for (const { script } of scripts) script.type = 'moving';
  // Without `moveBefore`, a style sheet that the tag has already written is loaded again.
  const move = (body as { moveBefore?: Node['insertBefore'] }).moveBefore ?? body.insertBefore;
  move.call(body, slot, next);
  for (const { script, type } of scripts) {
    if (type === null) script.removeAttribute('type');
    else script.type = type;
  }
}

/**
 * Leaves a slot in the head for as long as its tag writes only what belongs there. It moves just before anything else
 * is parsed, so that a frame loads once, and a script can measure what it has written.
 */
export function enterBodyWhenNeeded(slot: Element, content: Element, { isFramed }: { isFramed: boolean }): void {
  const tag = ownerOf(content);
  const endsHead = watchForEndOfHead();
  if (!tag || isFramed || endsHead(tag.html)) return moveToBody(slot);

  const { write } = tag;
  tag.write = (text) => {
    if (!tag.signal.aborted && slot.parentNode === document.head && endsHead(text)) moveToBody(slot);
    write(text);
  };
}

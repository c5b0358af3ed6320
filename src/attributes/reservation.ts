import type { Setting } from './attributes.js';
import { attributeNameOf, readOption, type SlotOptions, type TemplateOptions } from './options.js';

/** CSS declarations, with the properties' names in camel case. */
export type Style = Record<string, string>;

/** What a server adds to a slot, so that until the loader arrives it has the box that the loader will give it. */
export type Reservation =
  | { by: 'nothing' }
  /** `style` goes on the slot, and `strutStyle` on a last child, `<span slot="strut">`, which the loader does not show. */
  | { by: 'style'; style: Style; strutStyle: Style }
  /** `key` goes in the slot's `data-box` attribute, and each sheet in a `<style>` inside the slot, in this order. */
  | { by: 'sheets'; key: string; sheets: { media: string | null; css: string }[] };

/** The box that the slot has where `media` matches. */
interface Case {
  media: string | null;
  size: Setting<'size'>;
  isExact: boolean;
  hasBox: boolean;
}

export const cssOf = (style: Style) =>
  Object.entries(style)
    .map(([property, value]) => `${attributeNameOf(property)}:${value}`)
    .join(';');

function caseOf(slot: SlotOptions, tag: TemplateOptions): Case {
  const size = readOption('size', tag.size ?? slot.size);
  const isExact = Boolean(readOption('fit', slot.fit) ?? readOption('isolate', tag.isolate ?? slot.isolate));
  const hasBox = Boolean(size) || isExact || readOption('layout', slot.layout) === 'box';
  return { media: readOption('media', tag.media ?? slot.media), size, isExact, hasBox };
}

/** The cases in the order in which the tags are tried. The last one holds wherever no other does. */
function casesOf(slot: SlotOptions, tags: TemplateOptions[]): Case[] {
  const noTag = caseOf({ layout: slot.layout, fit: slot.fit }, {});
  const cases = [...tags.map((tag) => caseOf(slot, tag)), noTag];
  return cases.slice(0, cases.findIndex(({ media }) => !media) + 1);
}

function dimensions({ size, isExact }: Case): Style {
  if (!size) return {};
  const width = `min(${size.width}px,100%)`;
  const height = `${size.height}px`;
  return isExact ? { width, height } : { minWidth: width, minHeight: height };
}

/**
 * A width with a percentage in it counts for nothing in a parent that shrinks to fit, such as a float. So an empty
 * grid, the strut, asks for the full width there, and still gives way on a narrow screen.
 */
const strut = ({ size }: Case): Style => ({ display: 'grid', gridTemplateColumns: `minmax(0,${size?.width ?? 0}px)` });

/** The rules begin by undoing whatever another case, or the package's stylesheet, has set. */
function rulesOf(box: Case, selector: string): string {
  if (!box.hasBox) return `${selector}{display:contents}${selector}::after{content:none}`;
  const plain = 'display:grid;grid-template-columns:100%;width:auto;height:auto;min-width:0;min-height:0';
  return `${selector}{${plain};${cssOf(dimensions(box))}}${selector}::after{content:'';${cssOf(strut(box))}}`;
}

/** An FNV-1a hash. Slots with the same cases share a key, so the same page always has the same markup. */
function keyOf(cases: Case[]): string {
  let hash = 0x811c9dc5;
  for (const character of JSON.stringify(cases)) hash = Math.imul(hash ^ character.codePointAt(0)!, 0x01000193);
  return (hash >>> 0).toString(36);
}

/** How to reserve the box of a slot with these `tags`. A tag that has no options of its own is `{}`. */
export function reservationFor(slot: SlotOptions, tags: TemplateOptions[], { hasNonce = false } = {}): Reservation {
  const cases = casesOf(slot, tags);
  if (cases.every(({ size, hasBox }) => !size && hasBox)) return { by: 'nothing' };

  // A `style` attribute cannot depend on `media`, and a nonce policy blocks it.
  const first = cases[0]!;
  if (cases.length === 1 && first.size && !hasNonce)
    return { by: 'style', style: { display: 'block', ...dimensions(first) }, strutStyle: strut(first) };

  const key = keyOf(cases);
  // The selector has no specificity, so that the page's own rules win.
  const selector = `:where([data-box="${key}"]:not(:defined[state],[hidden]))`;
  const sheets = cases.map((box) => ({ media: box.media, css: rulesOf(box, selector) }));
  // Of the sheets that match, the last one wins, and that must be the first tag's.
  return { by: 'sheets', key, sheets: sheets.reverse() };
}

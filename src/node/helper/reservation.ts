import type { Setting } from '../../attributes/attributes.js';
import { escapeHtml, readSetting, type SlotAttributes, type TemplateAttributes } from './attributes.js';

/** What is added to a slot's markup, so that until the loader arrives it has the box that the loader will give it. */
export interface Reservation {
  attribute: string;
  before: string;
  after: string;
}

/** The box that the slot has where `media` matches. */
interface Case {
  media: string | null;
  size: Setting<'size'>;
  isExact: boolean;
  hasBox: boolean;
}

const NOTHING: Reservation = { attribute: '', before: '', after: '' };

function caseOf(slot: SlotAttributes, tag: TemplateAttributes): Case {
  const size = readSetting('size', tag.size ?? slot.size);
  const isExact = Boolean(readSetting('fit', slot.fit) ?? readSetting('isolate', tag.isolate ?? slot.isolate));
  const hasBox = Boolean(size) || isExact || readSetting('layout', slot.layout) === 'box';
  return { media: readSetting('media', tag.media ?? slot.media), size, isExact, hasBox };
}

/** In the order in which they are tried. The last holds wherever no other does. */
function casesOf(slot: SlotAttributes, tags: TemplateAttributes[]): Case[] {
  const noTag = caseOf({ layout: slot.layout, fit: slot.fit }, {});
  const cases = [...tags.map((tag) => caseOf(slot, tag)), noTag];
  return cases.slice(0, cases.findIndex(({ media }) => !media) + 1);
}

function dimensions({ size, isExact }: Case): string {
  const bound = isExact ? '' : 'min-';
  return size ? `${bound}width:min(${size.width}px,100%);${bound}height:${size.height}px` : '';
}

/** A percentage counts for nothing in a parent that shrinks to fit. There a strut asks for the width, and can yield. */
const strut = ({ size }: Case) => `display:grid;grid-template-columns:minmax(0,${size?.width ?? 0}px)`;

/** Each undoes what a later case, or the package's stylesheet, has set. */
function rulesOf(box: Case, selector: string): string {
  if (!box.hasBox) return `${selector}{display:contents}${selector}::after{content:none}`;
  const plain = 'display:grid;grid-template-columns:100%;width:auto;height:auto;min-width:0;min-height:0';
  return `${selector}{${plain};${dimensions(box)}}${selector}::after{content:'';${strut(box)}}`;
}

/** FNV-1a. Slots with the same cases share a key, so the same page always has the same markup. */
function keyOf(cases: Case[]): string {
  let hash = 0x811c9dc5;
  for (const character of JSON.stringify(cases)) hash = Math.imul(hash ^ character.codePointAt(0)!, 0x01000193);
  return (hash >>> 0).toString(36);
}

function byRules(cases: Case[], nonceAttribute: string): Reservation {
  const attribute = `data-box="${keyOf(cases)}"`;
  // With no specificity, so that the page's own rules win.
  const selector = `:where([${attribute}]:not(:defined,[hidden]))`;
  const sheets = cases.toReversed().map((box) => {
    const media = box.media ? ` media="${escapeHtml(box.media)}"` : '';
    return `<style${nonceAttribute}${media}>${rulesOf(box, selector)}</style>`;
  });
  return { ...NOTHING, attribute: ` ${attribute}`, before: sheets.join('') };
}

function byAttribute(box: Case): Reservation {
  // The element shows no child that is meant for a slot which it does not have.
  const after = `<span slot="strut" style="${strut(box)}"></span>`;
  return { ...NOTHING, attribute: ` style="display:block;${dimensions(box)}"`, after };
}

export function reserve(slot: SlotAttributes, tags: TemplateAttributes[], nonceAttribute: string): Reservation {
  const cases = casesOf(slot, tags);
  if (cases.every(({ size, hasBox }) => !size && hasBox)) return NOTHING;
  // A `style` attribute cannot depend on `media`, and a nonce policy blocks it.
  const isPlain = cases.length === 1 && cases[0]!.size && !nonceAttribute;
  return isPlain ? byAttribute(cases[0]!) : byRules(cases, nonceAttribute);
}

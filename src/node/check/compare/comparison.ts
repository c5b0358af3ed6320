import type { TagId } from '../in-page/locate.js';
import type { Box } from '../in-page/paint.js';
import type { Item } from '../in-page/survey.js';
import type { SlotPlan } from '../model/plan.js';
import type { PageSource } from '../model/source-slots.js';
import type { Likeness } from '../visit/likeness.js';
import type { Observation } from '../visit/observe.js';

/** The two visits of a page, and what is known of its slots. */
export interface Comparison {
  asIs: Observation;
  inline: Observation;
  plans: SlotPlan[];
  source: PageSource;
  isAlike: Likeness;
}

const LONGEST_QUOTE = 70;

export const planOf = ({ plans }: Comparison, owner?: TagId) => plans.find(({ live }) => live.id === owner?.slot);
export const numberOf = ({ plans }: Comparison, plan?: SlotPlan) => (plan ? plans.indexOf(plan) + 1 : null);
export const shorten = (text: string, most = LONGEST_QUOTE) => (text.length > most ? `${text.slice(0, most)}…` : text);

/** An item as a reader of the page's source would know it. */
export function describe({ name, text, attributes }: Item): string {
  if (text !== undefined) return `the text "${shorten(text)}"`;
  const key = ['id', 'class', 'src', 'href'].find((candidate) => attributes[candidate]);
  return key ? `<${name} ${key}="${shorten(attributes[key]!)}">` : `<${name}>`;
}

export function union(boxes: (Box | undefined)[]): Box | undefined {
  return boxes.reduce((all, box) => {
    if (!all || !box) return all ?? box;
    const x = Math.min(all.x, box.x);
    const y = Math.min(all.y, box.y);
    const right = Math.max(all.x + all.width, box.x + box.width);
    const bottom = Math.max(all.y + all.height, box.y + box.height);
    return { x, y, width: right - x, height: bottom - y };
  }, undefined);
}

/** Where the items are in their visit's screenshot. */
export const markOf = (items: (Item | undefined)[]) =>
  union(items.map((item) => (item?.isFramed ? undefined : item?.paint?.box)));

/** Where a slot's output is in both screenshots. */
export function marksOf({ asIs, inline }: Comparison, { live }: SlotPlan) {
  const outputIn = ({ items }: Observation) => markOf(items.filter(({ owner }) => owner?.slot === live.id));
  return { asIs: outputIn(asIs), unwrapped: outputIn(inline) };
}

import { diffArrays } from 'diff';
import type { Item } from '../in-page/survey.js';
import { CannotTell } from '../visit/cannot-tell.js';
import type { Likeness } from '../visit/likeness.js';
import { type Comparison, planOf } from './comparison.js';

const LONGEST_ALIGNMENT = 5000;

/** One node in both visits, or in only one. */
export interface Pair {
  asIs?: Item;
  inline?: Item;
}

/** The first attribute in which two elements differ. */
export function differingAttribute(one: Item, other: Item, isAlike: Likeness): string | undefined {
  return Object.keys({ ...one.attributes, ...other.attributes }).find((name) => {
    const [value, otherValue] = [one.attributes[name], other.attributes[name]];
    return value === undefined || otherValue === undefined || !isAlike(value, otherValue);
  });
}

/** A deferred tag appends to the body later, and so elsewhere in the tree. Such nodes are paired, and judged by their boxes. */
function pairStrays(pairs: Pair[], isSame: (one: Item, other: Item) => boolean): Pair[] {
  const onlyInline = new Set(pairs.filter(({ asIs }) => !asIs));
  const taken = new Set<Pair>();
  for (const pair of pairs.filter(({ inline }) => !inline)) {
    const stray = pair.asIs!;
    const twin = [...onlyInline].find(({ inline }) => !(stray.owner && inline!.owner) && isSame(stray, inline!));
    if (!twin) continue;
    pair.inline = twin.inline;
    onlyInline.delete(twin);
    taken.add(twin);
  }
  return pairs.filter((pair) => !taken.has(pair));
}

/**
 * Pairs the nodes of the whole page, not slot by slot: what a tag appends to its parent is in the slot in one visit,
 * and after the tag in the other.
 */
export function align(comparison: Comparison): Pair[] {
  const { isAlike } = comparison;

  function isSame(one: Item, other: Item): boolean {
    if (one.name !== other.name || !isAlike(one.text ?? '', other.text ?? '')) return false;
    if (one.owner && other.owner && one.owner.slot !== other.owner.slot) return false;
    // The page's own elements are judged by what they paint.
    if (!one.owner && !other.owner) return isAlike(one.attributes.id ?? '', other.attributes.id ?? '');
    return one.childCount === other.childCount && !differingAttribute(one, other, isAlike);
  }

  function isCompared({ owner }: Item): boolean {
    const tag = owner && planOf(comparison, owner)?.tags[owner.tag];
    return !owner || Boolean(tag?.isKept && !tag.unanswered);
  }

  const asIs = comparison.asIs.items.filter(isCompared);
  const inline = comparison.inline.items.filter(isCompared);
  const changes = diffArrays(asIs, inline, { comparator: isSame, timeout: LONGEST_ALIGNMENT });
  if (!changes) throw new CannotTell('is so different with its slots unwrapped that the two cannot be compared');

  const [asIsLeft, inlineLeft] = [asIs.values(), inline.values()];
  const pairs = changes.flatMap(({ added, removed, value }) =>
    value.map(() => ({
      asIs: added ? undefined : asIsLeft.next().value,
      inline: removed ? undefined : inlineLeft.next().value,
    })),
  );
  return pairStrays(pairs, isSame);
}

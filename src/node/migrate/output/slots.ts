import { renderAttributes } from '../../helper/attributes.js';
import { rawTemplate } from '../../helper/raw-form.js';
import type { Range } from '../source/ranges.js';
import { isNear } from '../tags/gaps.js';
import type { Groups } from '../tags/groups.js';
import type { Group } from '../tags/script.js';
import { isBeforeLineBreak, sharesItsLine, statedSize } from './guess-size.js';
import { markdownWrapper, NO_WRAPPER, withoutBlankLines, type Wrapper } from './markdown-slot.js';
import { tagExtent } from './tag-extent.js';

export interface Slot {
  group: Group;
  range: Range;
  attributes: string;
  /** What takes the place of `range`. */
  markup: string;
  /** What goes around it, and around the stylesheet and the loader if they stand beside it. */
  wrapper: Wrapper;
}

/** Names the slots that others wait for, after their hosts. */
function slotNames(groups: Group[], source: string): Map<Group, string> {
  const awaited = new Set(groups.flatMap(({ after }) => [...after]));
  const taken = new Set(awaited.size ? source.match(/(?<=\b(?:name|id)=["']?)[\w.-]+/gi) : []);
  const names = new Map<Group, string>();
  let number = 0;
  for (const group of groups.filter((candidate) => awaited.has(candidate))) {
    do {
      number += 1;
      names.set(group, `${group.tag.host ?? 'tag'}-${number}`);
    } while (taken.has(names.get(group)!));
  }
  return names;
}

/** The slots for the groups that are neither left nor in a slot already. */
export function makeSlots(groups: Groups, nonce: string): Slot[] {
  const { page } = groups;
  const wrapped = groups.all.filter(({ reason, tag }) => !reason && tag.piece.slot === undefined);
  const names = slotNames(wrapped, page.source);
  const lookups = new Set(
    groups.scripts.flatMap((script) => {
      const { code } = script;
      const staying =
        code && (!groups.of(script) || groups.of(script)!.reason) ? [code.own, ...code.functions.values()] : [];
      return staying.flatMap((effects) => [...effects.lookups]);
    }),
  );

  const ranges: Range[] = [];
  for (const group of wrapped) ranges.push(tagExtent(group, page, ranges.at(-1)?.end ?? 0, (id) => lookups.has(id)));
  const sizes = wrapped.map((group, index) => statedSize(group, page, ranges[index]!));
  /** Two ads with no tag between them stand side by side if they fit, which two boxes would not. */
  function areAbreast(index: number): boolean {
    const [from, to] = [ranges[index]?.end, ranges[index + 1]?.start];
    if (!sizes[index] || !sizes[index + 1] || !isNear(page, from!, to!)) return false;
    return page.language !== 'markdown' && !/<[^!]|\f|[{@]/.test(page.masked.slice(from, to));
  }

  return wrapped.map((group, index) => {
    const range = ranges[index]!;
    const { isInHead } = group.tag.piece;
    const needsItsLine =
      sharesItsLine(page, range) || isBeforeLineBreak(page, range) || areAbreast(index - 1) || areAbreast(index);
    const size = needsItsLine || isInHead ? undefined : sizes[index];
    const after = [...group.after].flatMap((other) => names.get(other) ?? []);
    const options = {
      name: names.get(group),
      size,
      layout: size || isInHead ? undefined : 'contents',
      after: after.length ? after : undefined,
    };
    const attributes = renderAttributes(options, Object.keys(options));
    const tag = page.source.slice(range.start, range.end);
    if (isInHead)
      return {
        group,
        range,
        attributes,
        markup: rawTemplate(tag, ` data-deferred-slot${attributes}${nonce}`),
        wrapper: NO_WRAPPER,
      };
    const template = rawTemplate(tag, nonce);
    const isMarkdown = page.language === 'markdown';
    return {
      group,
      range,
      attributes,
      markup: `<deferred-slot${attributes}>${isMarkdown ? withoutBlankLines(template) : template}</deferred-slot>`,
      wrapper: isMarkdown ? markdownWrapper(page, range) : NO_WRAPPER,
    };
  });
}

/** Which tag of which slot. The fallback follows the tags that were tried. */
export interface TagId {
  slot: number;
  tag: number;
}

/** Where one tag's output stands in the unwrapped page. */
export interface Extent extends TagId {
  range: Range;
  start: Comment;
  end: Comment;
}

export type Locator = ReturnType<typeof createLocator>;

/**
 * Tells which slot a node belongs to. In the page as it is, slots are numbered as they are met. In the unwrapped page
 * a pair of comments with the same number stands round each tag.
 */
export function createLocator({ isUnwrapped }: { isUnwrapped: boolean }) {
  const numbered: Element[] = [];

  function numberOf(slot: Element): number {
    if (!numbered.includes(slot)) numbered.push(slot);
    return numbered.indexOf(slot);
  }

  function* markers(): Generator<TagId & { comment: Comment; isEnd: boolean }> {
    const walker = document.createTreeWalker(document, NodeFilter.SHOW_COMMENT);
    while (walker.nextNode()) {
      const comment = walker.currentNode as Comment;
      const [, slash, slot, tag] = /^(\/?)unwrapped-slot (\d+) (\d+)$/.exec(comment.data) ?? [];
      if (slot) yield { comment, isEnd: slash === '/', slot: Number(slot), tag: Number(tag) };
    }
  }

  function extents(): Extent[] {
    const all = [...markers()];
    return all.flatMap(({ comment: start, isEnd, slot, tag }) => {
      const end = all.find((other) => other.isEnd && other.slot === slot && other.tag === tag)?.comment;
      if (isEnd || !end) return [];
      const range = new Range();
      range.setStartAfter(start);
      range.setEndBefore(end);
      return { slot, tag, range, start, end };
    });
  }

  function slotOf(node: Node): number | undefined {
    if (!isUnwrapped) {
      const slot = node.parentElement?.closest('deferred-slot');
      return slot ? numberOf(slot) : undefined;
    }
    // While a tag is being parsed, its end marker is not there yet.
    const last = [...markers()].findLast(
      ({ comment }) => comment.compareDocumentPosition(node) & Node.DOCUMENT_POSITION_FOLLOWING,
    );
    return last?.isEnd ? undefined : last?.slot;
  }

  /** What each tag has put in the page. */
  function outputs(): Range[] {
    if (isUnwrapped) return extents().map(({ range }) => range);
    return [...document.querySelectorAll('deferred-content')].map((content) => {
      const range = new Range();
      range.selectNodeContents(content);
      return range;
    });
  }

  return { isUnwrapped, numberOf, extents, slotOf, outputs };
}

import type { Locator } from './locate.js';
import type { paintOf } from './paint.js';

/** Notes the first frame in which any tag shows something, by the same test in both visits. */
export function watchFirstAd(locator: Locator, paint: typeof paintOf): { time?: number } {
  const firstAd: { time?: number } = {};
  const nextFrame = requestAnimationFrame.bind(window);

  function shows(range: Range): boolean {
    const walker = document.createTreeWalker(range.commonAncestorContainer);
    walker.currentNode = range.startContainer.childNodes[range.startOffset] ?? range.startContainer;
    for (let node: Node | null = walker.currentNode; node && range.intersectsNode(node); node = walker.nextNode()) {
      if (node.nodeType !== Node.COMMENT_NODE && paint(node)?.kind === 'content') return true;
    }
    return false;
  }

  function look(time: number): void {
    if (locator.outputs().some(shows)) firstAd.time = time;
    else nextFrame(look);
  }

  if (window === top) nextFrame(look);
  return firstAd;
}

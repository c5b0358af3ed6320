import { CONTENT } from '../lib/content.js';
import { createLiveParser, type LiveParser } from '../writers/native/live-parser.js';
import { remakeCustomElements } from '../writers/native/remake-custom-elements.js';
import { nothing } from './options.js';

export type TargetParser = Omit<LiveParser, 'root'>;

/** The start tags after which the parser reads markup as it would inside `target`. Most elements need none. */
function contextOf(target: Element): string {
  if (target.matches('table')) return '<table>';
  if (target.matches('thead,tbody,tfoot,tr,colgroup')) return `<table><${target.localName}>`;
  return 'ownerSVGElement' in target && !target.matches('foreignObject') ? '<svg>' : '';
}

/**
 * Parses into `target` itself, with no wrapper. The parser builds in a stand-in, whose children are moved over after
 * each piece of text. It goes on building in those that are still open, wherever they are.
 */
export function createTargetParser(target: Element): TargetParser {
  const { root, feed, close } = createLiveParser(target.ownerDocument, CONTENT, nothing, target);
  // Firefox only hides the nonce of an element that was made for the page.
  target.ownerDocument.adoptNode(root);
  feed(contextOf(target));
  const standIns = new Set<Node>(root.querySelectorAll('*'));

  // What has no place in a table is put around it, so every level is emptied.
  function moveOut(parent: Node): void {
    for (const node of [...parent.childNodes]) {
      if (standIns.has(node)) moveOut(node);
      else target.append(node);
    }
  }

  return {
    feed(text) {
      const [rest, script] = feed(text);
      moveOut(root);
      if (script) remakeCustomElements(target, script.marker);
      return [rest, script];
    },

    close() {
      close();
      moveOut(root);
      remakeCustomElements(target, null);
    },
  };
}

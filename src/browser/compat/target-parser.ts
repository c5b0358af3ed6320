import { CONTENT } from '../lib/content.js';
import { canStream, createLiveParser, type Parser } from '../writers/native/live-parser.js';
import { remakeCustomElements } from '../writers/native/remake-custom-elements.js';
import { nothing } from './options.js';
import { createReparsingParser } from './reparsing-parser.js';

/** The start tags after which the parser reads markup as it would inside `target`. */
function contextOf(target: Element): string {
  if (target.matches('table')) return '<table>';
  if (target.matches('thead,tbody,tfoot,tr,colgroup')) return `<table><${target.localName}>`;
  if ('ownerSVGElement' in target && !target.matches('foreignObject,desc,title')) return '<svg>';
  return target.matches('form') ? '<form>' : '';
}

/**
 * No stray end tag reaches past this element, and nothing else is special about it. Without it, an end tag with the
 * root's name would lose all that follows it: https://html.spec.whatwg.org/multipage/parsing.html#has-an-element-in-scope
 */
const BOUNDARY = '<applet>';

/**
 * Parses into `target` itself, with no wrapper. The parser builds in stand-ins for the target, whose children are moved
 * over after each piece of text. It goes on building in the children that are still open, wherever they are.
 */
function createStreamingParser(target: Element): Parser {
  const { root, parse, close } = createLiveParser(target.ownerDocument, CONTENT, nothing, target);
  // Otherwise Firefox leaves the nonce of a written script readable in its attribute, since the script was not made for
  // the page: https://html.spec.whatwg.org/multipage/urls-and-fetching.html#nonce-attributes
  target.ownerDocument.adoptNode(root);
  parse(BOUNDARY + contextOf(target));
  const standIns = new Set<Node>(root.querySelectorAll('*'));

  // What has no place in a table is put around it, so every level is emptied.
  function moveOut(parent: Node): void {
    for (const node of [...parent.childNodes]) {
      if (standIns.has(node)) moveOut(node);
      else target.append(node);
    }
  }

  return {
    parse(text) {
      const { rest, script } = parse(text);
      moveOut(root);
      if (script) remakeCustomElements(target, script.marker);
      return { rest, script };
    },

    close() {
      close();
      moveOut(root);
      remakeCustomElements(target, null);
    },
  };
}

export const createTargetParser = (target: Element): Parser =>
  canStream() ? createStreamingParser(target) : createReparsingParser(target);

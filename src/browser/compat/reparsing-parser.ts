import type { Parser } from '../writers/native/live-parser.js';
import type { ParsedScript } from '../writers/native/parsed-script.js';
import { takeTokens, type Token } from './tokens.js';

const isElement = (node: Node, name: string): node is Element => (node as Element).localName === name;
const textOf = (tokens: Token[]) => tokens.map(({ text }) => text).join('');

/** A script that `innerHTML` has made never runs, so the page is given a new one like it. */
function runnableCopy(script: Element, doc: Document): ParsedScript {
  const element = doc.createElementNS(script.namespaceURI, 'script') as HTMLScriptElement;
  for (const attribute of script.attributes) element.setAttributeNode(attribute.cloneNode() as Attr);
  // jsdom does not run code that is added to a script which is already in the page.
  element.textContent = script.textContent;
  return { marker: doc.createComment(''), element, code: script.textContent };
}

/**
 * Parses into `target` where `document.write` feeds no parser, as in jsdom (https://github.com/jsdom/jsdom/issues/3700).
 * For each piece of text, all the text so far is parsed again away from the page, and the difference between that tree
 * and the last is made in the target.
 */
export function createReparsingParser(target: Element): Parser {
  const doc = target.ownerDocument;
  // A document with no window loads nothing, and upgrades no custom element.
  const inert = doc.implementation.createHTMLDocument('');
  const emptyTarget = () => inert.createElementNS(target.namespaceURI, target.localName);
  /** The node in the page that each parsed node stands for. */
  const inPage = new WeakMap<Node, ChildNode>();
  const scripts = new Map<Element, ParsedScript>();
  let tree = emptyTarget();
  let markup = '';
  let unfinished = '';

  /** Mending markup such as `<b><p></b>` moves nodes. A script among them must not be made again, and run twice. */
  function movedScript(parsed: Element): ChildNode {
    const [, script] = [...scripts].find(([earlier]) => earlier.isEqualNode(parsed)) ?? [];
    return script?.element ?? doc.createTextNode('');
  }

  /** `placeScript` gives the node that takes the place of a script which the last tree did not have there. */
  function parse(text: string, placeScript: (parsed: Element) => ChildNode): void {
    function update(parent: Node, before: Node | null, after: Node): void {
      let old = before?.firstChild ?? null;
      for (const node of after.childNodes) {
        const match = old?.nodeName === node.nodeName ? old : null;
        const copy = match ? inPage.get(match)! : add(parent, node, old);
        inPage.set(node, copy);
        if (match) old = match.nextSibling;
        if (match && match.nodeValue !== node.nodeValue) copy.nodeValue = node.nodeValue;
        if (isElement(node, 'template')) (copy as Element).innerHTML = node.innerHTML;
        else if (!isElement(node, 'script')) update(copy, match, node);
      }
      for (; old; old = old.nextSibling) inPage.get(old)!.remove();
    }

    /** What has no place in a table is put before it, so a new node is not always the last. */
    function add(parent: Node, node: ChildNode, next: Node | null): ChildNode {
      const copy = isElement(node, 'script') ? placeScript(node) : doc.importNode(node);
      const sibling = next && inPage.get(next)!;
      return parent.insertBefore(copy, sibling?.parentNode === parent ? sibling : null);
    }

    if (!text) return;
    const before = tree;
    markup += text;
    tree = emptyTarget();
    tree.innerHTML = markup;
    update(target, before, tree);
  }

  return {
    parse(text) {
      const { tokens, rest, endsWithScript } = takeTokens(unfinished + text);
      const scriptTokens = endsWithScript ? tokens.splice(-1) : [];
      let script: ParsedScript | undefined;
      unfinished = endsWithScript ? '' : rest;
      parse(textOf(tokens), movedScript);
      parse(textOf(scriptTokens), (parsed) => {
        script = runnableCopy(parsed, doc);
        scripts.set(parsed, script);
        return script.marker;
      });
      return { rest: endsWithScript ? rest : '', script };
    },

    close() {
      parse(unfinished, movedScript);
      unfinished = '';
    },
  };
}

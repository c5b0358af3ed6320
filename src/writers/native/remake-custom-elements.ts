/**
 * In WebKit, a parser with no window makes custom elements that can never be upgraded, but a copy of one can be.
 * Those around `position` are left for later, since the parser is still building in them.
 */
export function remakeCustomElements(root: Element, position: Node | null): void {
  // The root has a custom element's name too, and so shows whether this parser has the fault.
  if (!(root instanceof HTMLUnknownElement)) return;
  for (const element of root.querySelectorAll('*')) {
    if (element instanceof HTMLUnknownElement && /^(?!deferred-(late|content)).*-/.test(element.localName) && !element.contains(position)) {
      const copy = element.cloneNode() as Element;
      copy.append(...element.childNodes);
      element.replaceWith(copy);
    }
  }
}

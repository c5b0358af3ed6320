/**
 * In WebKit, a parser with no window makes a custom element that is already defined into one that can never be
 * upgraded, though a copy can. Those around `position` are left for later, since the parser is still building in them.
 */
export function remakeCustomElements(root: Element, position: Node | null): void {
  for (const element of root.querySelectorAll(':not(:defined)')) {
    if (element.constructor.name === 'HTMLUnknownElement' && !element.contains(position)) {
      const copy = element.cloneNode() as Element;
      copy.append(...element.childNodes);
      element.replaceWith(copy);
    }
  }
}

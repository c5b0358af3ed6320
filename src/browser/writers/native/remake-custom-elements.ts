/**
 * When a parser with no window meets a custom element that the page has defined, WebKit makes one that is never
 * upgraded, so it would stay lifeless. A copy is upgraded as it is inserted, which is what the standard says of both:
 * https://html.spec.whatwg.org/multipage/custom-elements.html#upgrades
 *
 * Elements around `position` are left for a later call, since the parser is still building in them.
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

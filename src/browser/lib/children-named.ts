/** The children of `slot` that have this tag name. It is asked of every slot before the first paint, and a selector costs more. */
export function childrenNamed<Child extends Element = Element>(slot: Element, name: string): Child[] {
  const found: Child[] = [];
  for (let child = slot.firstElementChild; child; child = child.nextElementSibling) {
    if (child.localName === name) found.push(child as Child);
  }
  return found;
}

const templatesByFirstChild = new WeakMap<Node, HTMLTemplateElement>();

/** Vue's hydration replaces each `<template>` with its first child, which would show a tag's source or a fallback. */
export function restoreTemplates(slot: Element): void {
  for (const child of [...slot.childNodes]) {
    const template = templatesByFirstChild.get(child);
    if (template) {
      child.replaceWith(template);
      template.content.prepend(child);
    }
    const first = (child as HTMLTemplateElement).content?.firstChild;
    if (first) templatesByFirstChild.set(first, child as HTMLTemplateElement);
  }
}

import { pagePart } from '../lib/page.js';

const templatesByFirstChild = pagePart('templates', () => new WeakMap<Node, HTMLTemplateElement>());

/**
 * Vue's hydration replaces each `<template>` with its first child, which would show a tag's source or a fallback.
 * Each call notes the slot's templates, and puts back those that have been replaced since the last.
 */
export function restoreTemplates(slot: Element): void {
  const templates = templatesByFirstChild();
  for (let child = slot.firstChild; child; child = child.nextSibling) {
    const template = templates.get(child);
    if (template) {
      child.replaceWith(template);
      template.content.prepend(child);
      child = template;
    }
    if (child instanceof HTMLTemplateElement && child.content.firstChild)
      templates.set(child.content.firstChild, child);
  }
}

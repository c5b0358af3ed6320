import { sharedState } from './shared-state.js';

/**
 * Declares one part of the page's state, and returns the function that gives it.
 *
 * The page owns all such parts, so no module keeps state of its own or sets anything up as it is imported. A part is
 * made when it is first asked for, and entries that are bundled apart get the same one by its `name`.
 */
export function pagePart<Part>(name: string, create: () => Part): () => Part {
  let part: Part | undefined;
  return () => {
    if (part) return part;
    const page = sharedState(globalThis, 'page', () => new Map<string, unknown>());
    if (!page.has(name)) page.set(name, create());
    part = page.get(name) as Part;
    return part;
  };
}

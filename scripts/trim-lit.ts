import ts from 'typescript';
import type { Plugin } from 'vite';

// Lit's support for `static styles` and for properties that mirror attributes. The element uses neither: it adopts
// its own sheet, and reads attributes when a run starts. A bundler cannot drop a class's methods by itself.

/** Never called. The two short names turn an attribute into a property, and a property into an attribute. */
const REMOVED = ['addInitializer', 'removeController', 'attributeChangedCallback', 'getPropertyOptions', '_$AK', '_$ET'];
/** Called, or part of an object, but of no use. The short name gives a property's attribute. */
const EMPTIED = ['createRenderRoot', 'finalizeStyles', 'toAttribute', 'fromAttribute', '_$Eu'];

/** Takes those methods out of the drop-in, whose every byte each reader pays for. The module entry uses Lit as it is. */
export function trimLit(): Plugin {
  return {
    name: 'trim-lit',
    transform(code, id) {
      if (id.endsWith('/reactive-element/css-tag.js')) return { code, map: null, moduleSideEffects: false };
      if (!id.endsWith('/reactive-element/reactive-element.js')) return undefined;

      const missing = new Set([...REMOVED, ...EMPTIED]);
      const visit = (node: ts.Node): void => {
        if (!ts.isMethodDeclaration(node) || !node.body || !missing.delete(node.name.getText())) return ts.forEachChild(node, visit);
        const [start, end] = REMOVED.includes(node.name.getText()) ? [node.getStart(), node.end] : [node.body.getStart() + 1, node.body.end - 1];
        // Blanks of the same length keep the source map true.
        code = code.slice(0, start).padEnd(end) + code.slice(end);
      };
      visit(ts.createSourceFile(id, code, ts.ScriptTarget.Latest, true));
      if (missing.size) this.error(`this version of Lit has no ${[...missing].join(', ')}`);
      return { code, map: null };
    },
  };
}

import ts from 'typescript';
import type { Plugin } from 'vite';

/**
 * Lit's support for `static styles` and for properties that mirror attributes. The element uses neither: it adopts
 * its own sheet, and reads attributes when a run starts. A bundler cannot drop a class's methods by itself.
 */
const UNUSED_METHODS = [
  'createRenderRoot', 'finalizeStyles', 'toAttribute', 'fromAttribute', 'addInitializer', 'removeController',
  '_$AK', // attribute to property
  '_$ET', // property to attribute
  '_$Eu', // a property's attribute name
];

/** Empties those methods in the drop-in, whose every byte each reader pays for. The module entry uses Lit as it is. */
export function trimLit(): Plugin {
  return {
    name: 'trim-lit',
    transform(code, id) {
      if (id.endsWith('/reactive-element/css-tag.js')) return { code, map: null, moduleSideEffects: false };
      if (!id.endsWith('/reactive-element/reactive-element.js')) return undefined;

      const missing = new Set(UNUSED_METHODS);
      const visit = (node: ts.Node): void => {
        if (!ts.isMethodDeclaration(node) || !node.body || !missing.delete(node.name.getText())) return ts.forEachChild(node, visit);
        // Blanks of the same length keep the source map true.
        code = `${code.slice(0, node.body.getStart() + 1).padEnd(node.body.end - 1)}${code.slice(node.body.end - 1)}`;
      };
      visit(ts.createSourceFile(id, code, ts.ScriptTarget.Latest, true));
      if (missing.size) this.error(`this version of Lit has no ${[...missing].join(', ')}`);
      return { code, map: null };
    },
  };
}

import { trusted } from '../../lib/trusted.js';

/** A script that has been parsed, and has not run. Until it does, `marker` or the parked `element` keeps its place. */
export interface ParsedScript {
  marker: ChildNode;
  element: HTMLScriptElement;
  code: string;
}

/**
 * Inline code is added after the insertion, and that is what runs it: during the insertion itself,
 * WebKit would hold back the mutation records that the parser relies on.
 */
export function insert(script: ParsedScript): void {
  const { marker, element, code } = script;
  unpark(script);
  marker.replaceWith(element);
  if (code && !element.firstChild) element.textContent = trusted('createScript', code);
}

/**
 * Puts a script that must wait into the tree, where other code expects to find it. A browser does not start a script
 * of an unknown type, nor look at it again when only its type changes.
 */
export function park(script: ParsedScript): void {
  const { element } = script;
  const type = element.getAttribute('type');
  element.setAttribute('type', 'parked');
  insert(script);
  if (type === null) element.removeAttribute('type');
  else element.setAttribute('type', type);
}

export function unpark({ marker, element }: ParsedScript): void {
  if (!marker.parentNode) element.replaceWith(marker);
}

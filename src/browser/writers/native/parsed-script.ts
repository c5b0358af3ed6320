import { trusted } from '../../lib/trusted.js';

/** A script that has been parsed, and has not run. Until it does, `marker` or the parked `element` keeps its place. */
export interface ParsedScript {
  marker: ChildNode;
  element: HTMLScriptElement;
  code: string;
}

/**
 * Puts a script in its place, which starts it. Inline code is added only afterwards, and runs then
 * (https://html.spec.whatwg.org/multipage/scripting.html#script-processing-model). If it ran during the insertion,
 * WebKit would delay the mutation records of what it writes, and the parser would miss the scripts in that.
 */
export function insert(script: ParsedScript): void {
  const { marker, element, code } = script;
  unpark(script);
  marker.replaceWith(element);
  if (code && !element.firstChild) element.textContent = trusted('createScript', code);
}

/**
 * Puts a script that must wait into the tree, where other code expects to find it. A browser does not start a script
 * of an unknown type, nor look at it again when only its type changes:
 * https://html.spec.whatwg.org/multipage/scripting.html#prepare-the-script-element
 */
export function park(script: ParsedScript): void {
  const { element } = script;
  const type = element.getAttribute('type');
  element.setAttribute('type', 'parked');
  insert(script);
  if (type === null) element.removeAttribute('type');
  else element.setAttribute('type', type);
}

/** Takes a parked script out of the tree again, and leaves its marker there. */
export function unpark({ marker, element }: ParsedScript): void {
  if (!marker.parentNode) element.replaceWith(marker);
}

import { trusted } from '../../lib/trusted.js';

/** A template parses what is in a `<noscript>` as markup and the page as text, so those are left out with the scripts. */
const LEFT_OUT = 'script,noscript,style,link';

/** The elements, attributes and text in `parent`, as one string. */
function outline(parent: ParentNode): string {
  let text = '';
  for (const node of parent.childNodes) {
    if (node instanceof Text) text += node.data.replace(/\s/g, '');
    if (!(node instanceof Element) || node.matches(LEFT_OUT)) continue;
    const attributes = [...node.attributes].map(({ name, value }) => `${name}=${value}`);
    text += `<${node.localName} ${attributes}>${node.shadowRoot ? '#shadow' : ''}${outline(node)}</>`;
  }
  return text;
}

/** Whether `content` is as `html` would make it if none of its scripts had run. */
export function holdsOnlyOwnMarkup(content: Element, html: string): boolean {
  const template = document.createElement('template');
  template.innerHTML = trusted('createHTML', html);
  return outline(content) === outline(template.content);
}

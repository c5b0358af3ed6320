/** An element of the page's document, with these properties. */
export const makeElement = <Element = HTMLElement>(name: string, properties?: object) =>
  Object.assign(document.createElement(name), properties) as Element;

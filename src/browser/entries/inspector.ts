import { Inspector } from '../inspector/inspector-element.js';

const NAME = 'deferred-slot-inspector';

if (typeof document !== 'undefined' && !customElements.get(NAME)) {
  customElements.define(NAME, Inspector);
  // Beside the body, it exists before that does and outlives a router that replaces it.
  document.documentElement.append(document.createElement(NAME));
}

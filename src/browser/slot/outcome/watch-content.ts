import { observeSize } from '../../lib/observe.js';
import { listen, onAbort, type Signal } from '../../lib/waiting.js';

/**
 * Calls `onChange` whenever what `content` shows may have changed. Shadow roots, animations and style sheets change it
 * without a sign, so whoever cannot wait also polls.
 */
export function watchContent(content: Element, signal: Signal, onChange: () => void): void {
  const mutations = new MutationObserver(onChange);
  mutations.observe(content, { subtree: true, childList: true, characterData: true, attributes: true });
  onAbort(signal, () => mutations.disconnect());
  observeSize(content, signal, onChange);
  listen(content, 'load error', signal, onChange, true);
}

import { observeSize } from '../../lib/observe.js';
import { listen, onAbort, type Signal } from '../../lib/waiting.js';

/**
 * Calls `onChange` whenever what `content` shows may have changed. `onMutation` is told first if the DOM has changed.
 * A shadow root or a style sheet can change it without any sign.
 */
export function watchContent(
  content: Element,
  signal: Signal,
  onChange: () => void,
  { onMutation }: { onMutation?(): void } = {},
): void {
  const mutations = new MutationObserver(() => {
    onMutation?.();
    onChange();
  });
  mutations.observe(content, { subtree: true, childList: true, characterData: true, attributes: true });
  onAbort(signal, () => mutations.disconnect());
  observeSize(content, signal, onChange);
  listen(content, 'load error animationend transitionend', signal, onChange, { capture: true });
}

/** While an ad is expected, it is also looked for at this interval, in case it comes without a sign. */
export const SILENT_DRAWING_INTERVAL = 250;

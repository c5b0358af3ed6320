import { CONTENT } from '../writer.js';
import { intercept, interceptProperty } from './intercept.js';
import { currentOwner, scriptHasReturned } from './owner.js';

const imitatedState = () => (scriptHasReturned() ? undefined : currentOwner()?.readyState);

/** While a page is parsed no script exists past the running one, and tags find themselves by taking the last. */
function upToRunningScript<List extends Iterable<Element>>(scripts: List): List | Element[] {
  const running = document.currentScript;
  if (!running?.isConnected || imitatedState() !== 'loading') return scripts;

  const content = running.closest(CONTENT);
  const parsed = [...scripts].filter(
    (script) => content?.contains(script) || !(running.compareDocumentPosition(script) & Node.DOCUMENT_POSITION_FOLLOWING),
  );
  return Object.assign(parsed, {
    item: (index: number) => parsed[index] ?? null,
    namedItem: (id: string) => parsed.find((script) => script.id === id) ?? null,
  });
}

/** Shows a tag's own scripts, and no other code, a document that is still being parsed. */
export function imitateParseTime(): void {
  interceptProperty(document, 'readyState', (real) => imitatedState() ?? real);
  interceptProperty<HTMLCollection>(document, 'scripts', upToRunningScript);
  for (const name of ['getElementsByTagName', 'querySelectorAll']) {
    intercept(document, name, (find, ...args: unknown[]) => {
      const found = find(...args) as Iterable<Element>;
      return /^\s*script(\[[^,]*)?$/i.test(String(args[0])) ? upToRunningScript(found) : found;
    });
  }
}

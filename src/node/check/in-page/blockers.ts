/** Notes what the page waits for before it goes on. Returns the function that lists their addresses. */
export function watchBlockers() {
  const scripts: string[] = [];
  // These are taken now, since the loader and others replace them.
  const readyState = Object.getOwnPropertyDescriptor(Document.prototype, 'readyState')!.get!;
  const asyncProperty = Object.getOwnPropertyDescriptor(HTMLScriptElement.prototype, 'async')!;
  const isParsing = () => readyState.call(document) === 'loading';

  // A script that code inserts never stops the parser. It can only look like one that does if its `async` was set.
  const inserted = new WeakSet<HTMLScriptElement>();
  Object.defineProperty(HTMLScriptElement.prototype, 'async', {
    set: new Proxy(asyncProperty.set!, {
      apply(set, script, args) {
        inserted.add(script);
        return Reflect.apply(set, script, args);
      },
    }),
  });

  function watch(script: HTMLScriptElement): void {
    const isAsync = script.async || script.defer || script.type === 'module' || inserted.has(script);
    if (isAsync || !script.src || script.closest('deferred-slot, deferred-content')) return;
    const { src } = script;
    // The browser ignores a script of another type, and then neither event comes.
    for (const type of ['load', 'error']) script.addEventListener(type, () => scripts.push(src), { once: true });
  }

  const observer = new MutationObserver((records) => {
    if (!isParsing()) return observer.disconnect();
    for (const { addedNodes } of records) {
      for (const node of addedNodes) if (node instanceof HTMLScriptElement) watch(node);
    }
  });
  if (window === top) observer.observe(document, { childList: true, subtree: true });

  function stylesheets(): string[] {
    const entries = performance.getEntriesByType('resource') as PerformanceResourceTiming[];
    const stopsPaint = (entry: object) => Reflect.get(entry, 'renderBlockingStatus') === 'blocking';
    return entries.filter((entry) => stopsPaint(entry) && !scripts.includes(entry.name)).map(({ name }) => name);
  }

  return () => ({ scripts, stylesheets: stylesheets() });
}

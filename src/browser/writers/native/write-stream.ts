import { trackInBackground } from '../../engine/adopt.js';
import { preload } from '../../engine/fetching/preload.js';
import { assumeOwner } from '../../engine/owner.js';
import { isModule, scriptKind } from '../../engine/script-kind.js';
import { adoptParsed, runExternal, runInline } from '../../engine/script-runner.js';
import type { RunningTag } from '../../engine/tag.js';
import { isWebKit } from '../../lib/is-webkit.js';
import { pageSettings } from '../../lib/page-settings.js';
import { DeferredScripts } from './deferred-scripts.js';
import { createLiveParser } from './live-parser.js';
import { insert, park, type ParsedScript, unpark } from './parsed-script.js';
import { sheetsLoaded } from './sheets-loaded.js';

export interface WriteStream {
  root: HTMLElement;
  isInScript(): boolean;
  /** `document.write`: parses at once, as far as the next script that has to be waited for. */
  write(text: string): void;
  /** Parses `html` and whatever has been written, running each blocking script in its turn. */
  run(html?: string): Promise<void>;
  deferred: DeferredScripts;
  close(): void;
}

/**
 * The HTML standard's insertion point. Each running script has an input of its own on a stack: what it writes is
 * parsed ahead of everything below, and what a blocking script keeps from being parsed moves down when it ends.
 */
export function createWriteStream(rootName: string, tag: RunningTag): WriteStream {
  const { signal } = tag;
  const turn = tag.schedule!.createTurn();
  const parser = createLiveParser(tag.document, rootName, lendNonce);
  /** The text that waits to be parsed, the running script's first. */
  const inputs: [string, ...string[]] = [''];
  const { root, close } = parser;
  const deferred = new DeferredScripts(tag, turn, root);
  /** The script that has to run before any more is parsed. */
  let blocker: ParsedScript | undefined;
  let isParsing = false;

  function lendNonce(style: HTMLElement): void {
    const { nonce } = pageSettings();
    if (!nonce || tag.inert || style.nonce) return;
    // The policy has refused a link as it was inserted, and only a new one is tried again. Firefox leaves the nonce
    // out of a copy, so it is set afterwards.
    const element = style.matches('link') ? (style.cloneNode() as HTMLElement) : style;
    element.nonce = nonce;
    if (element !== style) style.replaceWith(element);
  }

  function parse({ inWrite = false } = {}): void {
    // The parser itself can call a handler that writes, such as a blank frame's `onload`.
    while (inputs[0] && !blocker && !isParsing && !signal.aborted) {
      const text = inputs[0];
      inputs[0] = '';
      isParsing = true;
      const { rest, script } = parser.parse(text);
      isParsing = false;
      inputs[0] = rest + inputs[0];
      if (script && !tag.inert) prepare(script, { inWrite });
    }
  }

  function prepare(script: ParsedScript, { inWrite }: { inWrite: boolean }): void {
    const kind = scriptKind(script.element);
    adoptParsed(script.element, tag);
    if (signal.aborted) return;

    if (kind === 'async') {
      // While a page loads, WebKit requests an address once for all the tags that have it. Later it does so only
      // for a preloaded one, so without this a library would be requested more often than inline.
      if (isWebKit() && !isModule(script.element)) preload(script.element, signal);
      insert(script);
      trackInBackground(script.element, tag);
    } else if (kind === 'deferred') {
      deferred.add(script);
    } else if (kind === 'inline' && inWrite && !turn.mustWait(script.code)) {
      enterScript();
      runInline(tag, turn, script.code, () => insert(script));
      leaveScript();
    } else {
      blocker = script;
      if (inWrite && kind === 'blocking') park(script);
    }
  }

  function enterScript(): void {
    blocker = undefined;
    inputs.unshift('');
  }

  function leaveScript(): void {
    const unparsed = inputs.shift()!;
    inputs[0] = unparsed + inputs[0];
    if (blocker && inputs.length === 1) lookAhead(unparsed);
  }

  /** Fetches the script that blocks the parser, and those in the `unparsed` text after it. */
  function lookAhead(unparsed: string): void {
    if (blocker) unpark(blocker);
    turn.lookAhead((blocker?.element.outerHTML ?? '') + unparsed);
  }

  async function runInlineInTurn(script: ParsedScript): Promise<void> {
    await turn.beforeInline(script.code);
    if (signal.aborted) return;
    enterScript();
    runInline(tag, turn, script.code, () => insert(script));
    // Inline, the script's promise callbacks run before the parser goes on, and may write.
    const stopAssuming = assumeOwner(tag);
    await Promise.resolve();
    stopAssuming();
    leaveScript();
  }

  async function runBlocking(script: ParsedScript): Promise<void> {
    await runExternal(tag, turn, script.element, () => {
      enterScript();
      insert(script);
    });
    leaveScript();
    if (!blocker) await turn.beforeParsing(inputs[0]);
  }

  return {
    root,
    close,
    isInScript: () => inputs.length > 1,
    deferred,

    write(text) {
      inputs[0] += text;
      parse({ inWrite: true });
    },

    async run(html = '') {
      inputs[0] += html;
      // What a timer wrote has not been looked at yet either.
      if (!tag.inert) {
        lookAhead(inputs[0]);
        await turn.beforeParsing(inputs[0]);
      }
      parse();
      while (blocker && !signal.aborted) {
        const script = blocker;
        await sheetsLoaded(tag, turn);
        await (scriptKind(script.element) === 'inline' ? runInlineInTurn(script) : runBlocking(script));
        parse();
      }
      turn.release();
    },
  };
}

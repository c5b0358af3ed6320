import { trackInBackground } from '../../engine/adopt.js';
import { preload } from '../../engine/fetching/preload.js';
import { assumeOwner } from '../../engine/owner.js';
import { giveUpSheets, pendingResources, SHEETS } from '../../engine/resources.js';
import { isModule, scriptKind } from '../../engine/script-kind.js';
import { adoptParsed, runExternal, runInline } from '../../engine/script-runner.js';
import { type RunningTag, waitWithinReason } from '../../engine/tag.js';
import { isWebKit } from '../../lib/is-webkit.js';
import { pageSettings } from '../../lib/page-settings.js';
import { delay, eventOn } from '../../lib/waiting.js';
import { createLiveParser } from './live-parser.js';
import { insert, park, type ParsedScript, unpark } from './parsed-script.js';

// An inline module gives no sign of having run.
const INLINE_MODULE_TIME = 20;

export interface WriteStream {
  root: HTMLElement;
  isInScript(): boolean;
  /** `document.write`: parses at once, as far as the next script that has to be waited for. */
  write(text: string): void;
  /** Parses `html` and whatever has been written, running each blocking script in its turn. */
  run(html?: string): Promise<void>;
  /** The `defer` and module scripts that have yet to run. */
  deferred: ReadonlySet<unknown>;
  /** Runs the `defer` and module scripts, in order. */
  runDeferred(): Promise<void>;
  close(): void;
}

/**
 * The HTML standard's insertion point. Each running script has an input of its own on a stack: what it writes is
 * parsed ahead of everything below, and what a blocking script keeps from being parsed moves down when it ends.
 */
export function createWriteStream(rootName: string, tag: RunningTag): WriteStream {
  const { signal } = tag;
  const turn = tag.schedule!.createTurn();
  const { root, parse: feed, close } = createLiveParser(tag.document, rootName, lendNonce);
  /** The text that waits to be parsed, the running script's first. */
  const inputs: [string, ...string[]] = [''];
  const deferred = new Set<ParsedScript>();
  /** The script that has to run before any more is parsed. */
  let blocker: ParsedScript | undefined;
  let feeding = false;

  function lendNonce(style: HTMLElement): void {
    const { nonce } = pageSettings();
    if (!nonce || tag.inert || style.nonce) return;
    // A link was judged by the policy as it was inserted, so it takes a new one to be judged again.
    // Firefox leaves the nonce out of a copy, so it is set afterwards.
    const element = style.matches('link') ? (style.cloneNode() as HTMLElement) : style;
    element.nonce = nonce;
    if (element !== style) style.replaceWith(element);
  }

  function parse(inWrite?: boolean): void {
    // The parser itself can call a handler that writes, such as a blank frame's `onload`.
    while (inputs[0] && !blocker && !feeding && !signal.aborted) {
      const text = inputs[0];
      inputs[0] = '';
      feeding = true;
      const { rest, script } = feed(text);
      feeding = false;
      inputs[0] = rest + inputs[0];
      if (script && !tag.inert) prepare(script, inWrite);
    }
  }

  function prepare(script: ParsedScript, inWrite?: boolean): void {
    const kind = scriptKind(script.element);
    adoptParsed(script.element, tag);
    if (signal.aborted) return;

    if (kind === 'async') {
      // Inline, WebKit serves all tags from one answer. After the page's load it does so only from a preload.
      if (isWebKit() && !isModule(script.element)) preload(script.element, signal);
      insert(script);
      trackInBackground(script.element, tag);
    } else if (kind === 'deferred') {
      defer(script);
    } else if (kind === 'inline' && inWrite && !turn.mustWait(script.code)) {
      enterScript();
      runInline(tag, turn, script.code, () => insert(script));
      leaveScript();
    } else {
      blocker = script;
      if (inWrite && kind === 'blocking') park(script);
    }
  }

  function defer(script: ParsedScript): void {
    park(script);
    if (script.element.isConnected) deferred.add(script);
    // A parked script starts by itself if it is moved.
    eventOn(script.element, 'load error', signal).then(() => deferred.delete(script));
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

  const hasPendingSheets = () => pendingResources(tag, SHEETS).length > 0;

  async function sheetsLoaded(): Promise<void> {
    turn.release();
    await waitWithinReason(tag, () => !hasPendingSheets());
    giveUpSheets(tag);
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

  /** Inline, a deferred script runs even if it has been taken out of the page. */
  function reinsert(script: ParsedScript): void {
    if (!script.element.isConnected) root.append(script.marker);
    insert(script);
  }

  return {
    root,
    close,
    isInScript: () => inputs.length > 1,
    deferred,

    write(text) {
      inputs[0] += text;
      parse(true);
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
        if (hasPendingSheets()) await sheetsLoaded();
        await (scriptKind(script.element) === 'inline' ? runInlineInTurn(script) : runBlocking(script));
        parse();
      }
      turn.release();
    },

    async runDeferred() {
      for (const script of deferred) {
        // WebKit does not wait inline, though the standard says to.
        if (!isWebKit() && hasPendingSheets()) await sheetsLoaded();
        if (signal.aborted) return;
        deferred.delete(script);
        if (isModule(script.element)) {
          reinsert(script);
          await (trackInBackground(script.element, tag) ?? delay(INLINE_MODULE_TIME, signal));
        } else {
          await runExternal(tag, turn, script.element, () => reinsert(script));
          turn.release();
        }
      }
    },
  };
}

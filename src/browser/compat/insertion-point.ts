import { own } from '../engine/owner.js';
import { cancelScript } from '../engine/script-runner.js';
import type { RunningTag } from '../engine/tag.js';
import { nextTask } from '../lib/next-task.js';
import { onAbort } from '../lib/waiting.js';
import { canStream, type Parser } from '../writers/native/live-parser.js';
import { insert, park, type ParsedScript } from '../writers/native/parsed-script.js';
import type { FullOptions, Html } from './options.js';
import { canRun, followScript, isFetched, runAs } from './scripts.js';
import { createTargetParser } from './target-parser.js';
import { createTokenFilter } from './token-filter.js';

type Step = () => void;

export interface InsertionPoint {
  /** Writes each of `pieces` at once, as far as the next script that has to be waited for. */
  write(pieces: Html[], onWritten?: () => void): void;
  /** `document.write`, which may also come from a timer when all else has been written. */
  writeFromScript(text: string): void;
  /** Flushes the parser. A later write starts a new one. */
  close(): void;
}

/**
 * WebKit's streaming parser runs microtasks at a script's end tag even while code is running, against the standard
 * (https://html.spec.whatwg.org/multipage/parsing.html#scriptEndTag), so browsers have to wait for a task. jsdom has no
 * such parser, and no `MessageChannel` to make a task with.
 */
const afterCallerReturns = () => (canStream() ? nextTask() : Promise.resolve());

/**
 * The place in `target` at which writes land. Each running script has an input of its own on a stack, so that what it
 * writes comes ahead of what follows it.
 *
 * The rules for scripts are postscribe's, because its callers count on them. Every external script blocks, `async` and
 * `defer` ones too. No style sheet blocks. All that can be written is written before the browser has control again.
 */
export function createInsertionPoint(target: Element, tag: RunningTag, options: FullOptions): InsertionPoint {
  const { signal, document: doc } = tag;
  const tokens = createTokenFilter(options);
  /** What waits to be written, the running script's first. */
  const inputs: [Step[], ...Step[][]] = [[]];
  let parser: Parser | undefined;
  /** The script that has to run before any more is parsed. It starts when those that wrote it have ended. */
  let blocker: ParsedScript | undefined;
  let awaited: Element | undefined;
  // Parsing can call code that writes, such as a blank frame's `onload`.
  let isParsing = false;

  onAbort(signal, () => {
    if (awaited) cancelScript(awaited);
  });

  function advance(): void {
    while (inputs[0].length && !blocker && !isParsing && !signal.aborted) inputs[0].shift()!();
    if (blocker && inputs.length === 1 && !signal.aborted) awaitScript(blocker);
  }

  function enterScript(): void {
    inputs.unshift([]);
  }

  function leaveScript(): void {
    const unwritten = inputs.shift()!;
    inputs[0] = unwritten.concat(inputs[0]);
  }

  function resume(): void {
    awaited = undefined;
    leaveScript();
    advance();
  }

  function runInline(action: () => unknown): void {
    enterScript();
    runAs(tag, action);
    leaveScript();
  }

  function awaitScript(script: ParsedScript): void {
    blocker = undefined;
    awaited = script.element;
    enterScript();
    insert(script);
    if (canRun(script.element)) followScript(script.element, tag, options, resume);
    else resume();
  }

  function prepare(script: ParsedScript): void {
    const { element, marker } = script;
    own(element, tag);
    if (!canRun(marker))
      tag.warn(
        'script-disabled',
        'the target is not in a page, so its scripts have not run. Put it in the page before you call postscribe().',
      );

    if (!isFetched(element)) {
      runInline(() => insert(script));
    } else if (options.releaseAsync && element.hasAttribute('async')) {
      followScript(element, tag, options);
      insert(script);
    } else {
      blocker = script;
      if (inputs.length > 1) park(script);
    }
  }

  function parse(markup: string): void {
    parser ??= createTargetParser(target);
    isParsing = true;
    const { rest, script } = parser.parse(markup);
    isParsing = false;
    if (rest) inputs[0].unshift(() => parse(rest));
    if (script && !signal.aborted) prepare(script);
  }

  function writeText(text: string): void {
    isParsing = true;
    const { markup, rest } = tokens.take(text);
    isParsing = false;
    inputs[0].unshift(() => parse(markup));
    if (rest) inputs[0].splice(1, 0, () => writeText(rest));
  }

  function write(pieces: Html[], onWritten?: () => void): void {
    for (const piece of pieces) {
      if (typeof piece === 'function') inputs[0].push(() => runInline(() => piece.call(doc.defaultView!, doc)));
      else inputs[0].push(() => writeText(`${piece}`));
    }
    if (onWritten) inputs[0].push(onWritten);
    advance();
  }

  return {
    write,

    writeFromScript(text) {
      // A script that this code writes must not start until the code has returned.
      if (inputs.length === 1) {
        enterScript();
        afterCallerReturns().then(resume);
      }
      write([text]);
    },

    close() {
      if (!signal.aborted) parser?.parse(tokens.flush());
      parser?.close();
      parser = undefined;
    },
  };
}

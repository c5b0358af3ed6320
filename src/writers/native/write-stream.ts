import { trustedScript } from '../../lib/trusted.js';
import { delay, onAbort } from '../../lib/waiting.js';
import { presume } from '../ownership/owner.js';
import { isModule, scriptKind } from '../script-kind.js';
import type { ScriptRunner } from '../script-runner.js';
import type { Tag } from '../tag.js';
import { hasEarlierTags } from '../turns/earlier-tags.js';
import type { Job } from '../writer.js';
import { LiveParser, type ParsedScript } from './live-parser.js';
import { StyleSheets } from './style-sheets.js';

// Inline modules give no sign of having run.
const INLINE_MODULE_TIME = 20;
const MISSING_NAME = /([\w$]+) is not defined|variable: ([\w$]+)/;

/** Text that waits to be parsed. */
interface Input {
  text: string;
}

/**
 * The HTML standard's insertion point. Each running script has an input of its own on a stack: what it writes is
 * parsed ahead of everything below, and what a blocking script keeps from being parsed moves down when it ends.
 */
export class WriteStream {
  readonly #job: Job;
  readonly #tag: Tag;
  readonly #scripts: ScriptRunner;
  readonly #styleSheets: StyleSheets;
  readonly #parser: LiveParser;
  readonly #source: Input = { text: '' };
  readonly #inputs = [this.#source];
  readonly #deferred: ParsedScript[] = [];
  /** The script that has to run before any more is parsed. */
  #blocker?: ParsedScript;
  #feeding = false;
  #writes = 0;

  constructor(rootName: string, job: Job, tag: Tag, scripts: ScriptRunner) {
    this.#job = job;
    this.#tag = tag;
    this.#scripts = scripts;
    this.#styleSheets = new StyleSheets(job);
    this.#parser = new LiveParser(rootName, (element) => this.#styleSheets.add(element));
    onAbort(job.signal, () => this.#feeding || this.close());
  }

  get root(): HTMLElement {
    return this.#parser.root;
  }

  get isRunningScript(): boolean {
    return this.#inputs.length > 1;
  }

  get hasScriptsToRun(): boolean {
    return Boolean(this.#blocker ?? this.#deferred[0]);
  }

  /** `document.write`: parses at once, as far as the next script that has to be waited for. */
  write(text: string): void {
    this.#tag.checkDepth(this.#inputs.length - 1);
    const input = this.#inputs.at(-1)!;
    input.text += text;
    this.#writes++;
    // The parser itself can call a handler, such as a blank frame's `onload`.
    if (!this.#feeding) this.#parse(input, true);
  }

  /** Parses `html` and whatever has been written, running each script in its turn. */
  async run(html = ''): Promise<void> {
    this.#source.text += html;
    for (this.#parse(this.#source); this.#blocker && this.#tag.live; this.#parse(this.#source)) {
      const script = this.#blocker;
      const { loading } = this.#styleSheets;
      if (loading.size) await this.#scripts.standAside(Promise.all(loading));
      loading.clear();
      await (scriptKind(script.fresh) === 'inline' ? this.#runInlineInTurn(script) : this.#runBlocking(script));
    }
  }

  close(): void {
    this.#parser.close();
  }

  /** Runs the `defer` and module scripts, in order. */
  async runDeferred(): Promise<void> {
    for (const script of this.#deferred.splice(0)) {
      if (!this.#tag.live) return;
      if (isModule(script.fresh)) {
        this.#scripts.endTurn();
        const loaded = this.#start(script);
        await (script.fresh.src ? loaded : delay(INLINE_MODULE_TIME, this.#job.signal));
      } else {
        await this.#scripts.runExternal(script.fresh, () => swapIn(script), 'interactive');
      }
    }
  }

  #parse(input: Input, inWrite = false): void {
    while (input.text && !this.#blocker && this.#tag.live) {
      const { text } = input;
      input.text = '';
      this.#feeding = true;
      const [rest, script] = this.#parser.feed(text);
      this.#feeding = false;
      input.text = rest + input.text;
      if (script && !this.#job.inert) this.#handle(script, inWrite);
    }
  }

  #handle(script: ParsedScript, inWrite: boolean): void {
    const kind = scriptKind(script.fresh);
    if (kind === 'ignored') return;
    this.#scripts.claim(script.fresh);
    if (script.fresh.src) this.#tag.countScript();
    if (!this.#tag.live) return;

    if (kind === 'async') this.#start(script);
    else if (kind === 'deferred') this.#deferred.push(script);
    else if (kind === 'inline' && inWrite) this.#runInline(script);
    else this.#blocker = script;
  }

  #start(script: ParsedScript): Promise<void> {
    swapIn(script);
    return this.#tag.trackInBackground(script.fresh);
  }

  /** Gives a script that is about to run its own input. The returned function takes it away again. */
  #enterScript(): () => void {
    this.#blocker = undefined;
    this.#inputs.push({ text: '' });
    return () => {
      const unparsed = this.#inputs.pop()!.text;
      const below = this.#inputs.at(-1)!;
      below.text = unparsed + below.text;
    };
  }

  #runInline(script: ParsedScript): void {
    const leave = this.#enterScript();
    this.#scripts.runInline(script.parsed.textContent, () => swapIn(script));
    leave();
  }

  async #runBlocking(script: ParsedScript): Promise<void> {
    let leave: (() => void) | undefined;
    await this.#scripts.runExternal(script.fresh, () => {
      leave = this.#enterScript();
      swapIn(script);
    });
    leave?.();
  }

  /** A script that misses a global which an earlier tag may yet define gets a second run, unless it has written. */
  async #runInlineInTurn(script: ParsedScript, mayRetry = true): Promise<void> {
    const tag = this.#tag;
    await this.#scripts.takeTurnBefore(this.#source.text);
    if (!tag.live) return;

    const spare = script.fresh.cloneNode() as HTMLScriptElement;
    const writesBefore = this.#writes;
    let missing: string | undefined;
    tag.catchError = ({ error }) => {
      if (mayRetry && error instanceof ReferenceError && this.#writes === writesBefore && hasEarlierTags(tag)) {
        const [, name, webKitName] = MISSING_NAME.exec(error.message) ?? [];
        missing = name ?? webKitName;
      }
      return Boolean(missing);
    };
    const leave = this.#enterScript();
    this.#scripts.runInline(script.parsed.textContent, () => swapIn(script));
    tag.catchError = undefined;
    // Inline, the script's promise callbacks run before the parser goes on, and may write.
    const stopPresuming = presume(tag);
    await undefined;
    stopPresuming();
    leave();

    if (!missing) return;
    this.#blocker = { parsed: script.fresh, fresh: spare };
    this.#scripts.claim(spare);
    await this.#scripts.awaitGlobal(missing);
    await this.#runInlineInTurn(this.#blocker, false);
  }
}

/**
 * Puts the fresh copy in the parsed script's place. Inline code is added afterwards, which is what runs it:
 * during the insertion itself, WebKit would hold back the mutation records that the parser relies on.
 */
function swapIn({ parsed, fresh }: ParsedScript): void {
  const text = parsed.textContent;
  const addText = () => text && (fresh.textContent = trustedScript(text));
  if (fresh.src) addText();
  parsed.replaceWith(fresh);
  if (!fresh.src) addText();
}

import { delay, keepIn, onAbort, type Signal, span } from '../../lib/waiting.js';

type Api = '__tcfapi' | '__gpp';
type Listener = (data: never, success?: boolean) => void;

const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 1000;

/** The loader's subscription to a consent manager, on this page or in a frame above it. */
export class CmpLink {
  readonly #api: Api;
  readonly #listener: Listener;
  readonly #seekers = new Set<Signal>();
  #subscribedTo: unknown;
  #search = span();
  #isFound = false;

  constructor(api: Api, listener: Listener) {
    this.#api = api;
    this.#listener = listener;
  }

  /** Subscribes to the manager that is there now, unless that is done. A late manager replaces its own stub. */
  subscribe(): void {
    const api = this.#api;
    const call = Reflect.get(window, api) as unknown;
    const manager = typeof call === 'function' ? call : managerFrame(api);
    if (!manager || manager === this.#subscribedTo) return;
    this.#subscribedTo = manager;
    try {
      if (typeof call !== 'function') subscribeByMessage(api, manager as Window, this.#listener);
      else if (api === '__gpp') call('addEventListener', this.#listener);
      else call('addEventListener', 2, this.#listener);
    } catch {
      // A broken manager has given no answer, and without one nothing runs.
    }
  }

  /** Keeps looking for the manager until `signal` is aborted. One search serves all who wait. */
  seek(signal: Signal): void {
    if (this.#isFound) return;
    if (!this.#seekers.size) this.#startSearch();
    keepIn(this.#seekers, signal, signal, () => this.#search.end());
  }

  /** The manager itself has spoken, and not its stub. It tells of each change from now on. */
  markFound(): void {
    this.#isFound = true;
    this.#search.end();
  }

  /** A manager does not announce its arrival. It mostly comes with a script, and a slowing timer finds the rest. */
  async #startSearch(): Promise<void> {
    const search = span();
    this.#search = search;
    const subscribe = () => this.subscribe();
    document.addEventListener('load', subscribe, { capture: true });
    onAbort(search, () => document.removeEventListener('load', subscribe, { capture: true }));
    for (let pause = FIRST_PAUSE; ; pause = Math.min(pause * 1.5, LONGEST_PAUSE)) {
      await delay(pause, search);
      this.subscribe();
    }
  }
}

function managerFrame(api: Api): Window | undefined {
  for (let frame: Window = window; frame !== frame.parent;) {
    frame = frame.parent;
    try {
      if (Reflect.get(frame, `${api}Locator`)) return frame;
    } catch {
      // Another origin's window, with no such frame in it.
    }
  }
}

/** Some managers reply with a JSON string. */
function parsed(message: unknown) {
  try {
    return JSON.parse(message as string);
  } catch {
    return message;
  }
}

function subscribeByMessage(api: Api, manager: Window, listener: Listener): void {
  const callId = `deferred-slot-${Math.random()}`;
  addEventListener('message', ({ source, data }) => {
    if (source !== manager) return;
    const reply = parsed(data)?.[`${api}Return`];
    if (reply?.callId === callId) listener(reply.returnValue as never, reply.success);
  });
  manager.postMessage(
    { [`${api}Call`]: { command: 'addEventListener', version: api === '__gpp' ? '1.1' : 2, callId } },
    '*',
  );
}

import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession, Page, Protocol } from 'puppeteer-core';
import { PROBE, type Probe } from '../in-page/probe.js';

/** A frame in another process does not answer while it waits for its next document, which may never come. */
const TIME_TO_ANSWER = 5000;

/** Where a frame's scripts run. Without an id, it is the top frame of the session. */
interface Realm {
  session: CDPSession;
  contextId?: number;
}

type Answer<Name extends keyof Probe> = Awaited<ReturnType<Probe[Name]>>;

// The call goes as text, since a compiler may have changed the text of a function.
const callOf = (name: keyof Probe, args: unknown[]) => `${PROBE}.${name}(...${JSON.stringify(args)})`;

async function evaluate({ session, contextId }: Realm, request: Protocol.Runtime.EvaluateRequest) {
  const { result, exceptionDetails } = await session.send('Runtime.evaluate', {
    contextId,
    awaitPromise: true,
    returnByValue: true,
    ...request,
  });
  if (exceptionDetails) throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
  return result;
}

/**
 * Calls the probe in a tab's frames. Puppeteer's own `evaluate` and `waitForFunction` are not used, because each call
 * counts as a click by the reader, which lets a tag open a pop-under.
 */
export class Frames {
  readonly #top: Realm;
  readonly #realms = new Map<string, Realm>();

  private constructor(session: CDPSession) {
    this.#top = { session };
  }

  static async of(page: Page): Promise<Frames> {
    const frames = new Frames(await page.createCDPSession());
    await frames.#watch(frames.#top.session);
    return frames;
  }

  /** Asks the page itself. */
  async ask<Name extends keyof Probe>(name: Name, ...args: Parameters<Probe[Name]>): Promise<Answer<Name>> {
    return (await evaluate(this.#top, { expression: callOf(name, args) })).value;
  }

  /** Asks the page and each of its frames. One that is on its way in or out gives no answer. */
  async askAll<Name extends keyof Probe>(name: Name, ...args: Parameters<Probe[Name]>): Promise<Answer<Name>[]> {
    const answers = await Promise.all([...this.#realms.values()].map((realm) => this.#tryAsking(realm, name, args)));
    return answers.filter((answer) => answer !== undefined) as Answer<Name>[];
  }

  /** Asks the frame in which an isolated slot runs its tag. */
  async askIsolated<Name extends keyof Probe>(slot: number, name: Name, ...args: Parameters<Probe[Name]>) {
    const { objectId } = await evaluate(this.#top, { expression: callOf('frameIn', [slot]), returnByValue: false });
    if (!objectId) return undefined;
    const { node } = await this.#top.session.send('DOM.describeNode', { objectId });
    const realm = this.#realms.get(node.frameId ?? '');
    return realm && this.#tryAsking(realm, name, args);
  }

  async #tryAsking<Name extends keyof Probe>(realm: Realm, name: Name, args: unknown[]) {
    const answer = evaluate(realm, { expression: callOf(name, args) }).catch(() => undefined);
    const isRemote = realm.session !== this.#top.session;
    const result = await (isRemote ? Promise.race([answer, sleep(TIME_TO_ANSWER, undefined, { ref: false })]) : answer);
    return result?.value as Answer<Name> | undefined;
  }

  #forget(isGone: (realm: Realm) => boolean): void {
    for (const [frameId, realm] of this.#realms) {
      if (isGone(realm)) this.#realms.delete(frameId);
    }
  }

  /** Keeps the list of frames in one process, and starts on each frame that gets a process of its own. */
  async #watch(session: CDPSession): Promise<void> {
    session.on('Runtime.executionContextCreated', ({ context: { id, auxData } }) => {
      if (auxData?.isDefault) this.#realms.set(auxData.frameId, { session, contextId: id });
    });
    session.on('Runtime.executionContextDestroyed', ({ executionContextId }) =>
      this.#forget((realm) => realm.session === session && realm.contextId === executionContextId),
    );
    session.on('Runtime.executionContextsCleared', () => this.#forget((realm) => realm.session === session));
    session.on('Target.detachedFromTarget', ({ sessionId }) =>
      this.#forget((realm) => realm.session.id() === sessionId),
    );
    session.on('Target.attachedToTarget', ({ sessionId }) => {
      const child = session.connection()?.session(sessionId);
      // The frame may be gone before it has answered.
      if (child) this.#watch(child).catch(() => {});
    });
    await Promise.all([
      session.send('Runtime.enable'),
      session.send('Target.setAutoAttach', {
        autoAttach: true,
        flatten: true,
        waitForDebuggerOnStart: false,
        filter: [{ type: 'iframe' }],
      }),
    ]);
  }
}

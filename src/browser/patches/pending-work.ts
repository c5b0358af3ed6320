import { currentOwner, own } from '../engine/owner.js';
import type { RunningTag } from '../engine/tag.js';
import { nextTask } from '../lib/next-task.js';
import { pagePart } from '../lib/page.js';
import { intercept } from './intercept.js';

/** A promise's callbacks have no owner, but those that run straight after an answer are most likely its tag's. */
const lastAnswer = pagePart<{ tag?: RunningTag }>('last-answer', () => ({}));

/** A timer's time is put later by this many ms, so that an animation does not report progress in every frame. */
const TIMER_SLACK = 100;

function noteAnswer(tag: RunningTag): void {
  lastAnswer().tag = tag;
  nextTask().then(() => {
    lastAnswer().tag = undefined;
  });
}

/** Expects `tag` to draw until the returned function is called, when its request is answered. */
function awaitAnswer(tag: RunningTag): () => void {
  const request = {};
  let isAnswered = false;
  tag.update({ pendingRequests: (tag.progress.pendingRequests ?? 0) + 1 });
  tag.expectDrawing(request);
  return () => {
    if (isAnswered) return;
    isAnswered = true;
    tag.update({ answeredAt: performance.now(), pendingRequests: tag.progress.pendingRequests! - 1 });
    tag.stopExpecting(request);
  };
}

/**
 * Waits for a script that no tag owns, if it was made straight after the answer to a tag's request.
 * That is a guess, so the script is neither lent the page's nonce nor put in the tag's report.
 */
export function noticeUnownedScript(script: HTMLScriptElement): void {
  const { tag } = lastAnswer();
  if (!tag) return;
  const onAnswer = awaitAnswer(tag);
  for (const type of ['load', 'error']) {
    script.addEventListener(type, () => {
      onAnswer();
      noteAnswer(tag);
    });
  }
  // A script that has not been inserted with an address by the next task will have no answer.
  nextTask().then(() => {
    if (!script.isConnected || !script.src) onAnswer();
  });
}

/** Notes that `tag` has set a timer for `ms` from now, in which it may draw. */
export function noticeTimer(tag: RunningTag, ms: number): void {
  const { progress } = tag;
  const dueAt = performance.now() + ms;
  if (dueAt <= (progress.timersDueAt ?? 0) || ms >= tag.timeLeft()) return;
  progress.timersDueAt = dueAt + TIMER_SLACK;
  if (progress.ranInBackground) tag.update();
}

/** Tells a slot of the work after which its tag may still draw: a request, or a wait for the reader to come near. */
export function noticePendingWork(): void {
  function followPromise(proceed: () => unknown): unknown {
    const tag = currentOwner() ?? lastAnswer().tag;
    const answer = proceed() as Promise<unknown>;
    if (!tag || !answer?.finally) return answer;
    const onAnswer = awaitAnswer(tag);
    return answer.finally(() => {
      onAnswer();
      noteAnswer(tag);
    });
  }
  intercept(window, 'fetch', followPromise);
  intercept(Response.prototype, 'json text', followPromise);

  intercept<[], XMLHttpRequest>(XMLHttpRequest.prototype, 'send', (send, _args, _name, request) => {
    const tag = currentOwner() ?? lastAnswer().tag;
    if (tag) {
      own(request, tag);
      request.addEventListener('loadend', awaitAnswer(tag), { once: true });
    }
    return send();
  });

  function awaitReader(proceed: () => unknown, [what]: unknown[], name: string): unknown {
    if (name === 'observe' || what === 'scroll') currentOwner()?.expectDrawing(awaitReader);
    return proceed();
  }
  intercept(IntersectionObserver.prototype, 'observe', awaitReader);
  intercept(window, 'addEventListener', awaitReader);
}

import { currentOwner, own } from '../engine/owner.js';
import type { RunningTag } from '../engine/tag.js';
import { nextTask } from '../lib/next-task.js';
import { intercept } from './intercept.js';

/** Expects `tag` to draw until the returned function is called, when its request is answered. */
function awaitAnswer(tag: RunningTag): () => void {
  const request = {};
  tag.expectDrawing(request);
  return () => {
    tag.update({ answeredAt: performance.now() });
    tag.expectDrawing(request, false);
  };
}

/** Tells a slot of the work after which its tag may still draw: a request, or a wait for the reader to come near. */
export function noticePendingWork(): void {
  /** A promise's callbacks have no owner, but those that run straight after an answer are most likely its tag's. */
  let justAnswered: RunningTag | undefined;

  function followPromise(proceed: () => unknown): unknown {
    const tag = currentOwner() ?? justAnswered;
    const answer = proceed() as Promise<unknown>;
    if (!tag || !answer?.finally) return answer;
    const onAnswer = awaitAnswer(tag);
    return answer.finally(() => {
      onAnswer();
      justAnswered = tag;
      nextTask().then(() => {
        justAnswered = undefined;
      });
    });
  }
  intercept(window, 'fetch', followPromise);
  intercept(Response.prototype, 'json text', followPromise);

  intercept<[], XMLHttpRequest>(XMLHttpRequest.prototype, 'send', (send, _args, _name, request) => {
    const tag = currentOwner() ?? justAnswered;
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

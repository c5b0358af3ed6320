import { forgetAnswers } from '../engine/fetching/preload.js';
import { hasPendingScripts } from '../engine/finish-tag.js';
import { PARSED, type Schedule } from '../engine/schedule.js';
import type { RunningTag } from '../engine/tag.js';
import { nextTask } from '../lib/next-task.js';
import { onAbort, until } from '../lib/waiting.js';
import { enterCallback, publish, takeBackPagesOwn } from './globals.js';
import { createHold } from './hold.js';
import { isParsing, join, type Member, members } from './member.js';
import { EVENTS_WAIT, eventTie } from './ties.js';
import { createTurn } from './turn.js';

/** Waits until the tags that may share a library with `member` have come to `stage` too. */
async function gather(member: Member, stage: number): Promise<void> {
  // Slots that start together do so a task apart.
  await nextTask();
  const hold = createHold(member);
  await until(member.tag.signal, () => !hold(members, (other) => eventTie(member, other, stage)));
}

function scheduleFor(member: Member): Schedule {
  return {
    createTurn: () => createTurn(member),
    enterCallback: (isTimer) => enterCallback(member, isTimer),

    reach(stage, mayServeOthers) {
      member.stage = stage;
      if (stage === PARSED) publish();

      return mayServeOthers ? gather(member, stage) : undefined;
    },

    afterAsync: () => takeBackPagesOwn(member),
  };
}

/** Makes `write` run its tags in the page's order where they are related, and side by side where they are not. */
export const inOrder = (write: (tag: RunningTag) => Promise<void>) => async (tag: RunningTag) => {
  // A frame has globals of its own.
  tag.isUnordered ||= tag.document !== document;
  const member = join(tag);

  onAbort(tag.signal, () => {
    members.delete(member);
    // By then what it had fetched ahead is discarded too.
    queueMicrotask(forgetAnswers);
  });

  tag.schedule = scheduleFor(member);
  await write(tag);
  if (![...members].some(isParsing)) forgetAnswers();
  // Another tag's `load` may wait for this one's async scripts.
  until(tag.signal, () => !hasPendingScripts(tag), EVENTS_WAIT).then(() => members.delete(member));
};

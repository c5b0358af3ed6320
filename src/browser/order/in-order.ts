import { forgetAnswers } from '../engine/fetching/preload.js';
import { hasPendingScripts } from '../engine/finish-tag.js';
import { hasReached, type Milestone, type Schedule } from '../engine/schedule.js';
import type { RunningTag } from '../engine/tag.js';
import { nextTask } from '../lib/next-task.js';
import { onAbort, span } from '../lib/waiting.js';
import { reclaimWrites } from '../patches/route-writes.js';
import { JQUERY_NAMES } from './globals.js';
import type { Member } from './member.js';
import { pageScheduler, type Relation, type Scheduler } from './scheduler.js';
import { eventTie } from './ties.js';
import { createTurn } from './turn.js';
import { warnOfRisks } from './warnings.js';

/** Waits until the tags that may share a library with `member` have come to `milestone` too. */
async function gather(scheduler: Scheduler, member: Member, milestone: Milestone): Promise<void> {
  function* relations(): Generator<Relation> {
    for (const other of scheduler.members) {
      const tie = other !== member && eventTie(member, other, milestone);
      if (tie) yield { other, tie };
    }
  }
  // Slots that start together do so a task apart.
  await nextTask();
  const turn = span(member.tag.signal);
  await scheduler.takeTurn(member, relations, turn);
  turn.end();
}

/** Another tag's `load` may wait for this one's async scripts, and its requests' callbacks may use its jQuery. */
const isFinished = ({ milestone, tag }: Member) =>
  tag.signal.aborted || (milestone === 'finished' && !hasPendingScripts(tag) && !tag.progress.pendingRequests);

async function leaveIfFinished(scheduler: Scheduler, member: Member): Promise<void> {
  if (!isFinished(member)) return;
  scheduler.leave(member);
  if (!JQUERY_NAMES.some((name) => member.assigned.has(name))) return;
  // The callbacks of its last answer have yet to run, and may ask for more.
  await nextTask();
  if (isFinished(member)) scheduler.globals.giveJQueryBack(member);
}

function scheduleFor(scheduler: Scheduler, member: Member): Schedule {
  const { globals } = scheduler;
  return {
    createTurn: () => createTurn(scheduler, member),

    enterCallback({ isTimer }) {
      const leave = globals.enterCallback(member, { isTimer });
      return () => {
        leave();
        // It may have defined what another tag waits for.
        scheduler.reconsider();
      };
    },

    reach(milestone, { mayServeOthers }) {
      // A listener that comes late takes a finished tag through its events again.
      if (!hasReached(member.milestone, milestone)) member.milestone = milestone;
      member.activeAt = performance.now();
      scheduler.parsing.delete(member);
      scheduler.reconsider();
      member.overtakers.clear();
      return mayServeOthers ? gather(scheduler, member, milestone) : undefined;
    },

    afterAsync() {
      member.activeAt = performance.now();
      globals.creditJQuery(member);
      warnOfRisks(member);
      scheduler.reconsider();
      leaveIfFinished(scheduler, member);
    },
  };
}

/** Makes `write` run its tags in the page's order where they are related, and side by side where they are not. */
export const inOrder = (write: (tag: RunningTag) => Promise<void>) => async (tag: RunningTag) => {
  const scheduler = pageScheduler();
  // A frame has globals of its own.
  tag.isUnordered ||= tag.document !== document;
  const member = scheduler.join(tag);
  reclaimWrites(tag.document);
  tag.schedule = scheduleFor(scheduler, member);
  onAbort(tag.signal, () => {
    leaveIfFinished(scheduler, member);
    // By then what it had fetched ahead is discarded too.
    queueMicrotask(forgetAnswers);
  });

  await write(tag);
  member.milestone = 'finished';
  tag.watchers.add(() => leaveIfFinished(scheduler, member));
  if (!scheduler.parsing.size) forgetAnswers();
  leaveIfFinished(scheduler, member);
};

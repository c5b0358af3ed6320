import { fetchAhead } from '../engine/fetching/look-ahead.js';
import { discardPreload, type Preload, preload } from '../engine/fetching/preload.js';
import type { Turn } from '../engine/schedule.js';
import { addressOf } from '../engine/script-kind.js';
import { hostOf } from '../lib/host-of.js';
import { delay, onAbort, type Span, span, waitFor } from '../lib/waiting.js';
import type { Member, NextScript } from './member.js';
import { inlineScriptsOf } from './scan/markup.js';
import type { Relations, Scheduler } from './scheduler.js';
import { hostTie, parsingTie, scriptTie, type Tie, type Wants } from './ties.js';
import { guessedName, neededName } from './wants.js';
import { noteChanges, warnOfRisks } from './warnings.js';

/** A script can go to the network though it was fetched ahead, and a silent server must not keep the turn. */
const LEASE_STEP = 50;
const LEASE_STEPS = 5;

/** How one stream of a tag's markup takes its turns. It asks for one only when it has code that can run at once. */
export function createTurn(scheduler: Scheduler, member: Member): Turn {
  const { globals } = scheduler;
  const { tag } = member;
  const { signal } = tag;
  let turn: Span | undefined;
  let hasBegun = !member.isParsing;

  function release(): void {
    turn?.end();
    turn = undefined;
  }

  /** `prepare` is called only if there is an earlier tag, and returns the function that finds the tie to one. */
  const toEarlierTags = (prepare: () => (earlier: Member) => Tie | undefined): Relations =>
    function* () {
      let tieTo: ReturnType<typeof prepare> | undefined;
      for (const other of scheduler.parsingBefore(member)) {
        tieTo ??= prepare();
        const tie = tieTo(other);
        if (tie) yield { other, tie };
      }
    };

  const forWantOf = (code: string) =>
    toEarlierTags(() => {
      const needed = neededName(member, code);
      return () => (needed === undefined ? undefined : { kind: 'needs-name', shared: needed });
    });

  async function take(relations: Relations): Promise<void> {
    if (!turn || scheduler.mustWait(member, relations)) {
      release();
      const next = span(signal);
      await scheduler.takeTurn(member, relations, next);
      turn = next;
      const leave = globals.enterScripts(member);
      onAbort(next, () => noteChanges(member, leave()));
    }
    for (const earlier of scheduler.parsingBefore(member)) earlier.overtakers.add(member);
  }

  async function arrival(next: NextScript, fetching: Preload): Promise<void> {
    release();
    // Silence counts from the request, or from the tag's last answer if that came later.
    next.silentSince = member.hops ? Math.max(fetching.requestedAt, member.activeAt) : fetching.requestedAt;
    scheduler.reconsider();
    await waitFor(signal, (done) => fetching.arrival.then(done));
    noteAnswer(next);
  }

  function noteAnswer(next: NextScript): void {
    next.silentSince = undefined;
    member.activeAt = performance.now();
    scheduler.noteAnswer(next.host);
  }

  /** The lease is counted in steps, so that one long task on the page does not use it up. */
  async function limitTurn(next: NextScript, lease: Span): Promise<void> {
    const isWorthKeeping = !next.runsOutOfTurn || globals.hasLentTo(member);
    if (next.runsOutOfTurn) next.silentSince = performance.now();
    for (let step = 0; isWorthKeeping && step < LEASE_STEPS; step++) await delay(LEASE_STEP, lease);
    next.runsOutOfTurn = true;
    next.silentSince ??= performance.now();
    release();
  }

  return {
    release,
    mustWait: (code) => scheduler.mustWait(member, forWantOf(code)),
    beforeInline: (code) => take(forWantOf(code)),
    noteInline: (code) => member.noteInline(code),

    lookAhead(html) {
      // A frame would not find what the page has fetched.
      if (tag.document !== document) return;
      for (const { src } of fetchAhead(html, signal)) member.hosts.add(hostOf(src)!);
    },

    async beforeParsing(html) {
      if (!/<script/i.test(html)) return;
      const isStart = !hasBegun;
      hasBegun = true;
      const scripts = inlineScriptsOf(html, { untilBlocked: true });
      // External scripts ask for their own turn.
      if (isStart && !member.unrun.length && scheduler.parsingBefore(member).next().done) return;
      await take(
        toEarlierTags(() => {
          const wants: Wants = {
            needed: neededName(member, scripts[0] ?? ''),
            guessed: guessedName(member, scripts, globals),
          };
          return (earlier) =>
            parsingTie(member, earlier, wants) ?? (isStart ? hostTie(member, earlier, globals) : undefined);
        }),
      );
    },

    async beforeExternal(script, ended) {
      const address = addressOf(script)!;
      const next: NextScript = { address, host: hostOf(address) ?? '' };
      member.nextScript = next;
      if (next.host) member.hosts.add(next.host);

      let fetching: Preload | undefined;
      // An earlier tag may use the answer up, and then it is requested again.
      do {
        fetching = preload(script, signal);
        if (fetching && !fetching.hasArrived) await arrival(next, fetching);
        await take(toEarlierTags(() => (earlier) => scriptTie(member, earlier, next)));
      } while (fetching?.isUsedUp && !signal.aborted);

      next.runsOutOfTurn = !fetching;
      const lease = span(turn);
      limitTurn(next, lease);
      ended.then(() => {
        lease.end();
        if (!turn) noteChanges(member, globals.creditAll(member));
        member.hops++;
        member.nextScript = undefined;
        noteAnswer(next);
        discardPreload(script);
        warnOfRisks(member);
        scheduler.reconsider();
      });
    },
  };
}

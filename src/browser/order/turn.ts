import { fetchAhead } from '../engine/fetching/look-ahead.js';
import { canPreload, discardPreload, hasArrived, preload } from '../engine/fetching/preload.js';
import type { Turn } from '../engine/schedule.js';
import { addressOf } from '../engine/script-kind.js';
import { hostOf } from '../lib/host-of.js';
import { onAbort, repeat, type Span, span } from '../lib/waiting.js';
import { showGlobals } from './globals.js';
import { createHold } from './hold.js';
import { type Member, parsingBefore } from './member.js';
import { externalTie, inlineTie, missingNames } from './ties.js';
import { advance, advanceSoon, takeTurn } from './turn-queue.js';
import { does, note, REQUIRES, type Usage, usageOf } from './usage.js';

/** Set-up code waits this long to run together with the script that reads it. */
const LONGEST_SET_UP_WAIT = 1000;
const LEASE_STEP = 50;
const LEASE_STEPS = 5;

/**
 * Tags wait in parallel and run in turns. A tag asks for the page-wide turn only once its script has arrived and
 * the tags that it is tied to are out of its way, so a silent server never holds it.
 */
export function createTurn(member: Member): Turn {
  const { tag } = member;
  const { signal } = tag;
  /** The blocking scripts that have been seen ahead, nearest first. */
  let upcoming: HTMLScriptElement[] = [];
  let held: Span | undefined;
  let setUpSince: number | undefined;

  function release(): void {
    held?.end();
    held = undefined;
  }

  /** Takes the turn for inline code with this `usage`, and for `script` too if that comes by `latest`. */
  async function take(usage: Usage, script?: HTMLScriptElement, latest?: number): Promise<void> {
    const hold = createHold(member);
    const address = script && addressOf(script);
    const requests = new Set();

    function isBlocked(): unknown {
      const isArrived = !script || !canPreload(script) || hasArrived(script);
      // An earlier tag may use the answer up, and then it is requested again.
      const arrival = !isArrived && preload(script, signal);
      if (arrival && !requests.has(arrival)) {
        requests.add(arrival);
        arrival.then(advance);
      }
      if (!isArrived && !(latest && (member.isWanted || performance.now() > latest))) {
        if (latest) advanceSoon();
        // One answer serves one tag, so those that load the same address queue for it.
        hold(parsingBefore(member), (other) =>
          requests.size > 1 && other.awaited === address ? [address!] : undefined,
        );
        return true;
      }
      return hold(parsingBefore(member), (other) => {
        const tie = inlineTie(member, other, usage);
        if (tie) other.isWanted = true;
        return tie ?? (address && isArrived ? externalTie(member, other, address) : undefined);
      });
    }

    if (address) member.hosts.add(hostOf(address)!);
    member.awaited = address;
    if (isBlocked() || !held) {
      release();
      const turn = span(signal);
      await takeTurn(member.place, isBlocked, turn);
      held = turn;
      showGlobals(member);
      onAbort(turn, showGlobals);
    }
    for (const other of parsingBefore(member)) other.ahead.add(member);
  }

  return {
    release,
    awaitedSince: () => setUpSince,

    lookAhead(html) {
      // A frame would not find what the page has fetched.
      if (tag.document === document) upcoming = [...fetchAhead(html, signal), ...upcoming];
    },

    beforeInline(code) {
      const now = performance.now();
      if (upcoming[0]) setUpSince ??= now;
      const latest = (setUpSince ?? now) + Math.min(LONGEST_SET_UP_WAIT, tag.timeLeft() / 2);
      return take(usageOf(code), upcoming[0], latest);
    },

    mustWait(code) {
      const usage = usageOf(code);
      return (
        parsingBefore(member).length > 0 && missingNames(member, usage).some((name) => does(usage, name, REQUIRES))
      );
    },

    noteInline(code) {
      for (const [name, uses] of usageOf(code)) note(member.past, name, uses);
    },

    async beforeExternal(script, ended) {
      const address = addressOf(script)!;
      upcoming = upcoming.filter(({ src }) => src !== address);
      setUpSince = undefined;
      await take(new Map(), script);

      // The turn is a lease, for a script that was not preloaded after all. It is counted in steps,
      // so that one long task on the page does not use it up, and is short where there is no set-up to protect.
      const lease = span(held);
      let steps = canPreload(script) || tag.progress.ranInline ? LEASE_STEPS : 1;
      repeat(LEASE_STEP, lease, () => {
        steps--;
        if (!steps) release();
      });
      ended.then(() => {
        lease.end();
        member.ran.push(address);
        discardPreload(script);
      });
    },
  };
}

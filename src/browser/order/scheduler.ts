import { ownerOf } from '../engine/owner.js';
import type { RunningTag } from '../engine/tag.js';
import type { Wait } from '../engine/tag-status.js';
import { nextTask } from '../lib/next-task.js';
import { pagePart } from '../lib/page.js';
import { delay, listen, onAbort, type Signal, span, waitFor } from '../lib/waiting.js';
import { Globals } from './globals.js';
import { Member } from './member.js';
import { BOUNDS, type Tie } from './ties.js';
import { noteGivenUp } from './warnings.js';

/** `write()` has no deadline unless it is given one, and nobody waits for ever. */
const PATIENCE_WITHOUT_DEADLINE = 30_000;
/** A deadline that stands still just before its end must not be asked about without a pause. */
const SHORTEST_ALARM = 10;
/** An alarm that is this late has been kept back by a long task, and so have any answers that came meanwhile. */
const STALL = 50;

export interface Relation {
  other: Member;
  tie: Tie;
}

/** Lists a tag's ties to others as they are now. */
export type Relations = () => Iterable<Relation>;

interface Request {
  member: Member;
  relations: Relations;
  grant(): void;
  /** The wait that it is in, which stands in the tag's report. */
  wait?: { other: Member; record: Wait };
}

/**
 * Tags wait for their servers side by side, and run their code in turns, so that each change to a global has one
 * author. A tag gets the turn once no tie holds it back, and keeps it only while it has code to run.
 */
export class Scheduler {
  /** The tags that have not finished, in order. */
  readonly members = new Set<Member>();
  /** Those of them that are still being parsed. */
  readonly parsing = new Set<Member>();
  readonly globals = new Globals(this.parsing);

  /** In the order of their tags. */
  readonly #requests: Request[] = [];
  readonly #lastAnswers = new Map<string, number>();
  #holder?: Request;
  #alarm = span();
  #alarmAt = Infinity;
  #isDue = false;
  #isCatchingUp = false;
  #started = 0;

  constructor() {
    // Any script may define the name that a tag waits for, or bring a copy of jQuery.
    const onLoad = ({ target }: Event) => {
      if (!(target instanceof HTMLScriptElement)) return;
      const owner = ownerOf(target);
      if (!owner) this.globals.creditJQuery(undefined);
      this.reconsider();
    };
    listen(document, 'load', span(), onLoad, { capture: true });
  }

  join(tag: RunningTag): Member {
    this.#started++;
    const member = new Member(tag, this.#started);
    if (tag.document !== document) return member;
    this.globals.creditJQuery(this.#holder?.member);
    this.members.add(member);
    this.parsing.add(member);
    return member;
  }

  leave(member: Member): void {
    this.members.delete(member);
    this.parsing.delete(member);
    this.reconsider();
  }

  /** The tags before `member` that are still being parsed. */
  *parsingBefore(member: Member): Generator<Member> {
    for (const other of member.tag.document === document ? this.parsing : []) {
      if (other.place >= member.place) return;
      yield other;
    }
  }

  noteAnswer(host: string): void {
    this.#lastAnswers.set(host, performance.now());
  }

  mustWait(member: Member, relations: Relations): boolean {
    return this.#obstacle(member, relations) !== undefined;
  }

  /** Waits for the turn, and holds it until `signal` is aborted. */
  takeTurn(member: Member, relations: Relations, signal: Signal): Promise<void> {
    return waitFor(signal, (grant) => {
      const request = { member, relations, grant };
      const next = this.#requests.findIndex((other) => other.member.place > member.place);
      this.#requests.splice(next < 0 ? this.#requests.length : next, 0, request);
      onAbort(signal, () => this.#withdraw(request));
      // Those that were waiting when the turn fell free go first.
      if (!this.#isDue) this.#advance();
    });
  }

  /** Something has happened that may end a wait. Each handover gets a task of its own, to keep tasks short. */
  async reconsider(): Promise<void> {
    if (this.#isDue || !this.#requests.length) return;
    this.#isDue = true;
    await nextTask();
    this.#isDue = false;
    this.#advance();
  }

  #withdraw(request: Request): void {
    this.#requests.splice(this.#requests.indexOf(request), 1);
    recordWait(request, undefined);
    request.member.activeAt = performance.now();
    if (this.#holder === request) this.#holder = undefined;
    this.reconsider();
  }

  /** Gives a free turn to the first tag that can use it, or else sets the alarm for the first wait that will run out. */
  #advance(): void {
    if (this.#holder || this.#isCatchingUp) return;
    if (performance.now() > this.#alarmAt + STALL) {
      this.#catchUp();
      return;
    }
    let soonest = Infinity;
    for (const request of this.#requests) {
      const obstacle = this.#obstacle(request.member, request.relations);
      recordWait(request, obstacle);
      if (!obstacle) return this.#grant(request);
      soonest = Math.min(soonest, obstacle.timeLeft);
    }
    this.#setAlarm(Math.max(soonest, SHORTEST_ALARM));
  }

  /** Lets the answers in before any server is called silent. */
  async #catchUp(): Promise<void> {
    this.#isCatchingUp = true;
    this.#setAlarm(Infinity);
    await delay(STALL, span());
    this.#isCatchingUp = false;
    this.#advance();
  }

  #setAlarm(ms: number): void {
    this.#alarm.end();
    this.#alarm = span();
    this.#alarmAt = performance.now() + ms;
    delay(ms, this.#alarm).then(() => this.#advance());
  }

  #grant(request: Request): void {
    const { member, relations } = request;
    this.#holder = request;
    this.#setAlarm(Infinity);
    for (const { other, tie } of member.tag.isUnordered ? [] : relations()) noteGivenUp(member, other, tie);
    request.grant();
  }

  /** The first tie that still holds, and for how long it will if nothing happens. */
  #obstacle(member: Member, relations: Relations): (Relation & { timeLeft: number }) | undefined {
    for (const { other, tie } of member.tag.isUnordered ? [] : relations()) {
      const untilDeadline = other.tag.timeLeft();
      const bound = Math.min(BOUNDS[tie.kind], untilDeadline === Infinity ? PATIENCE_WITHOUT_DEADLINE : Infinity);
      const timeLeft = Math.min(untilDeadline, this.#silentSince(other, member) + bound - performance.now());
      if (timeLeft > 0) return { other, tie, timeLeft };
    }
    return undefined;
  }

  /** Since when nothing has been heard of `other`, as `member` counts it. */
  #silentSince(other: Member, member: Member): number {
    // Or else a guess that leads to a tag with a long wait would last as long as that.
    if (other.awaited) return this.#silentSince(other.awaited, member);
    const { host, silentSince } = other.nextScript ?? {};
    if (silentSince === undefined) return other.activeAt;
    if (member.hosts.has(host!)) return silentSince;

    // Five zones of a dead host cost a stranger one wait, and not five.
    const lastAnswer = this.#lastAnswers.get(host!) ?? 0;
    const requests = [...this.parsing].map(({ nextScript }) =>
      nextScript?.host === host ? nextScript?.silentSince : undefined,
    );
    return Math.min(silentSince, ...requests.map((since) => Math.max(since ?? Infinity, lastAnswer)));
  }
}

/** Keeps the tag's report, and its clock, in step with what `request` is waiting for. */
function recordWait(request: Request, relation: Relation | undefined): void {
  const { member, wait } = request;
  if (wait?.other === relation?.other && wait?.record.code === relation?.tie.kind) return;
  const { progress } = member.tag;
  const now = performance.now();
  if (wait) wait.record.end = now;
  request.wait = relation && {
    other: relation.other,
    record: {
      code: relation.tie.kind,
      reason: `${relation.other.tag.label}, because of \`${relation.tie.shared}\``,
      start: now,
    },
  };
  if (request.wait) progress.waits.push(request.wait.record);
  member.awaited = relation && relation.other.place < member.place ? relation.other : undefined;
  member.tag.update({ isWaiting: progress.waits.some(({ end }) => end === undefined) });
}

/** The one scheduler of the page, whichever entries it has. */
export const pageScheduler = pagePart('scheduler', () => new Scheduler());

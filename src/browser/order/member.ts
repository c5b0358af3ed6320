import { PARSING } from '../engine/schedule.js';
import type { RunningTag } from '../engine/tag.js';
import { inlineCodeOf } from '../lib/inline-code.js';
import { type Usage, usageOf } from './usage.js';

// In markup, in a write that is cut as `'<scr' + 'ipt'`, or after `createElement`.
const SCRIPT_ADDRESS = /ipt[^>]{0,200}\bsrc\b/i;
const HOST = /(?<=\/\/)[\w-]+\.[\w.:-]+/g;

/** A tag in its place among the others, and what is known of it. */
export interface Member {
  tag: RunningTag;
  /** Tags are numbered as they start, which for one trigger is their order on the page. */
  place: number;
  stage: number;
  /** Of all the inline code in its markup. */
  usage: Usage;
  /** Of the inline code that has run, written code included. */
  past: Usage;
  /** Those that it names or has loaded from. */
  hosts: Set<string>;
  loadsScripts: boolean;
  /** The address of the blocking script that it waits for. */
  awaited?: string;
  /** A later tag waits for what its inline code does. */
  isWanted?: boolean;
  /** The addresses of its blocking scripts that have run. */
  ran: string[];
  /** The tags that have run ahead of it. */
  ahead: Set<Member>;
  /** When each tag first waited for this one. Under its own key: when any did that only may be related. */
  awaitedSince: WeakMap<Member, number>;
}

/** The tags that others may have to wait for, in order. */
export const members = new Set<Member>();
let started = 0;

export const isParsing = ({ stage, tag }: Member) => stage === PARSING && !tag.signal.aborted;

export const parsingBefore = ({ place }: Member) =>
  [...members].filter((other) => other.place < place && isParsing(other));

export function join(tag: RunningTag): Member {
  const { html } = tag;
  started++;
  const member: Member = {
    tag,
    place: started,
    stage: PARSING,
    usage: usageOf(inlineCodeOf(html), html),
    past: new Map(),
    hosts: new Set(html.match(HOST)),
    loadsScripts: SCRIPT_ADDRESS.test(html),
    ran: [],
    ahead: new Set(),
    awaitedSince: new WeakMap(),
  };
  members.add(member);
  return member;
}

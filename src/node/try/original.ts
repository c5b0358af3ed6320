import type { Tape } from '../check/in-page/probe.js';
import { readSource } from '../check/model/source-slots.js';
import type { PageOptions } from '../check/run/run.js';
import type { Target } from '../check/run/targets.js';
import { type Blocking, findBlocking } from '../check/visit/blocking.js';
import { CannotTell } from '../check/visit/cannot-tell.js';
import { type Likeness, likenessIn } from '../check/visit/likeness.js';
import { recorded } from '../check/visit/record.js';
import type { Exchange } from '../check/visit/traffic.js';
import { visit } from '../check/visit/visit.js';

/** A page as its readers get it today. Every later visit is served from this. */
export interface Original {
  target: Target;
  /** The page's source, and the way back to its bytes. */
  text: string;
  encode(text: string): Buffer;
  document: Exchange;
  /** What the page's relative addresses start from. */
  baseUrl: string;
  exchanges: Exchange[];
  /** The random numbers that it drew, with which it asks for the same addresses again. */
  tape: Tape;
  isAlike: Likeness;
  blocking: Blocking;
}

/** Times are left out, since the loader's deadlines need a clock that only runs forward. */
function randomNumbersOf({ readings }: Tape): Tape {
  return { readings: Object.fromEntries(Object.entries(readings).filter(([, [first]]) => first?.isRandom)), ticks: {} };
}

/** The one visit that reaches the network. */
export function recordOriginal(target: Target, options: PageOptions): Promise<Original> {
  options.onStep?.('recording it as it is');
  return visit(recorded(target.url, options.access), options, async (finished) => {
    const { frames, document, exchanges, tape } = finished;
    const { characterSet, baseUrl } = await frames.ask('facts');
    const { text, encode, slots } = readSource(document.answer!.body, characterSet);
    if (slots.length) throw new CannotTell('has slots already: run `deferred-slot check` on it');
    const blocking = await findBlocking(finished);
    const isAlike = likenessIn(exchanges);
    return { target, text, encode, document, baseUrl, exchanges, tape: randomNumbersOf(tape), isAlike, blocking };
  });
}

export const hasLoaded = ({ answer }: Exchange) => answer !== undefined && answer.status < 400;

export const isFrom = ({ url }: Exchange, host: string) => `.${new URL(url).hostname}`.endsWith(`.${host}`);

/** Whether a script has come from `host` or a subdomain. If none has, no visit shows what the page needs of it. */
export const hasHeardFrom = ({ exchanges }: Original, host: string) =>
  exchanges.some((one) => one.type === 'Script' && hasLoaded(one) && isFrom(one, host));

import { inPageOrder } from './answer-order.js';
import { compareVisits } from './compare/compare-visits.js';
import { missingLoader } from './compare/missing-loader.js';
import type { LiveSlot } from './in-page/slots.js';
import { isUnwrapped, type Labeller, planSlots, surveyOptions, unwrap } from './model/plan.js';
import type { PageResult } from './model/result.js';
import { readSource } from './model/source-slots.js';
import type { PageOptions } from './run/run.js';
import { endedElsewhere, pageVerdict, slotResults } from './verdicts.js';
import { findBlocking } from './visit/blocking.js';
import { CannotTell } from './visit/cannot-tell.js';
import { likenessIn } from './visit/likeness.js';
import { observe } from './visit/observe.js';
import { recorded } from './visit/record.js';
import { replayed } from './visit/replay.js';
import type { Exchange } from './visit/traffic.js';
import { type Finished, type Route, visit } from './visit/visit.js';

/** How the page with its slots is had, and what the inline page is made from. */
export interface Subject {
  route: Route;
  /** Changes the record for the inline visit. */
  inlineRecord?(exchanges: Exchange[]): Exchange[];
  labelOf?: Labeller;
  /** Visits a page with no slots twice too, which shows whether it is the same as itself. */
  isControl?: boolean;
}

type FirstVisit = Awaited<ReturnType<typeof readAsItIs>>;

function assertDescribed(slots: LiveSlot[]): void {
  if (slots.every(({ state, settings }) => !state || settings)) return;
  const cure = 'copy node_modules/deferred-slot/dist/deferred-slot.js over it';
  throw new CannotTell(`has an older loader, which cannot say what it ran: ${cure}`);
}

async function readAsItIs(finished: Finished, { labelOf }: Subject, options: PageOptions) {
  const { frames, document, exchanges, tape, duration } = finished;
  const { characterSet, hasLoader } = await frames.ask('facts');
  const source = readSource(document.answer!.body, characterSet);
  const liveSlots = await frames.ask('slots');
  assertDescribed(liveSlots);
  const plans = planSlots(liveSlots, { source, exchanges, pageUrl: document.url, labelOf });
  return {
    source,
    plans,
    document,
    tape,
    duration,
    hasLoader,
    framesWithSlots: await frames.askAll('addressIfFramed'),
    blocking: await findBlocking(finished),
    observation: await observe(finished, surveyOptions(plans, { isUnwrappedPage: false }), options),
    isAlike: likenessIn(exchanges),
  };
}

async function visitUnwrapped({ route, inlineRecord }: Subject, first: FirstVisit, options: PageOptions) {
  const { observation, source, plans, document, tape, duration, isAlike } = first;
  const unwrapped = { ...document, answer: { ...document.answer!, body: unwrap(source, plans) } };
  const exchanges = inPageOrder(observation, plans).map((one) => (one === document ? unwrapped : one));
  const record = inlineRecord?.(exchanges) ?? exchanges;
  try {
    return await visit(
      { ...replayed(route.url, { record, isAlike }), isUnwrapped: true, tape, tapeDuration: duration },
      options,
      (finished) => observe(finished, surveyOptions(plans, { isUnwrappedPage: true }), options),
    );
  } catch (error) {
    if (error instanceof CannotTell) error.message += ' (with its slots unwrapped)';
    throw error;
  }
}

function warningsOf({ plans, source, observation, framesWithSlots }: FirstVisit): string[] {
  const reported = plans.flatMap(({ label, live }) =>
    live.attempts.flatMap(({ warnings }) => warnings.map((text) => ({ label, text }))),
  );
  const hasLoader = plans.some(({ live }) => live.state);
  const gone = source.slots.filter((slot) => hasLoader && !plans.some((plan) => plan.source === slot));
  const lostSheets = observation.exchanges.filter(
    ({ url, answer }) => /deferred-slot[^/]*\.css/.test(url) && (!answer || answer.status >= 400),
  );
  const warnings = [
    ...reported.map(({ label, text }) => `${label}: ${text}`),
    ...observation.warnings.filter((warning) => !reported.some(({ text }) => warning.includes(text))),
    ...gone.map(({ line }) => `the slot on line ${line} is not checked: a script has removed or changed it`),
    ...framesWithSlots.map((frame) => `the frame ${frame} has slots of its own: check it by that address`),
    ...lostSheets.map(
      ({ url }) =>
        `${url} does not load, so no space is reserved until the loader has run: copy node_modules/deferred-slot/dist/deferred-slot.css there`,
    ),
  ];
  return [...new Set(warnings)];
}

/** The verdict on a page in which the browser has found no slot. */
function withoutSlots(url: string, first: FirstVisit): Pick<PageResult, 'verdict' | 'reason'> {
  const { source, framesWithSlots, document, hasLoader, blocking } = first;
  if (source.slots.length) return { verdict: 'not checked', reason: 'a script has removed its slots' };
  if (framesWithSlots.length) return { verdict: 'not checked', reason: 'its slots are all in frames' };
  const elsewhere = endedElsewhere(url, document, 'has no slots');
  if (elsewhere) return { verdict: 'not checked', reason: elsewhere };

  const mayGain = !hasLoader || blocking.scripts.length > 0;
  const pointer = mayGain ? '. To see what they would gain, run `deferred-slot try` on it' : '';
  return { verdict: 'same', reason: `it has no slots${pointer}` };
}

/** Visits a page with its slots, and again with them unwrapped, and compares. Throws when it cannot tell. */
export async function compareWithInline(subject: Subject, options: PageOptions): Promise<PageResult> {
  const { url } = subject.route;
  options.onStep?.('reading it with its slots');
  const first = await visit(subject.route, options, (finished) => readAsItIs(finished, subject, options));
  const { observation: asIs, plans, source, isAlike, blocking } = first;

  const loaderFinding = missingLoader(plans, asIs);
  const isCompared = subject.isControl || (!loaderFinding && plans.some(({ tags }) => tags.some(isUnwrapped)));
  if (isCompared) options.onStep?.('reading it with its tags inline');
  const inline = isCompared ? await visitUnwrapped(subject, first, options) : undefined;
  const findings = inline ? compareVisits({ asIs, inline, plans, source, isAlike }) : [];
  if (loaderFinding) findings.push(loaderFinding);

  const slots = slotResults(plans, findings);
  return {
    url,
    ...(plans.length ? pageVerdict(plans, slots, findings) : withoutSlots(url, first)),
    slots,
    findings,
    warnings: warningsOf(first),
    blocking: blocking.scripts,
    blockingStylesheets: blocking.stylesheets,
    times: inline && { asIs: asIs.times, unwrapped: inline.times },
    screenshots: { asIs: asIs.screenshot, unwrapped: inline?.screenshot },
  };
}

/** Checks a live page. */
export const checkPage = (url: string, options: PageOptions) =>
  compareWithInline({ route: recorded(url, options.access) }, options);

import { inPageOrder } from './answer-order.js';
import { compareVisits } from './compare/compare-visits.js';
import { missingLoader } from './compare/missing-loader.js';
import { isUnwrapped, planSlots, surveyOptions, unwrap } from './model/plan.js';
import type { PageResult } from './model/result.js';
import { readSource } from './model/source-slots.js';
import { pageVerdict, slotResults } from './verdicts.js';
import { CannotTell } from './visit/cannot-tell.js';
import { likenessGiven } from './visit/likeness.js';
import { observe } from './visit/observe.js';
import { record } from './visit/record.js';
import { replay } from './visit/replay.js';
import { ask, askFrames } from './visit/tab.js';
import { isText } from './visit/traffic.js';
import { type Finished, visit, type VisitOptions } from './visit/visit.js';

export interface CheckOptions extends VisitOptions {
  wantsScreenshots: boolean;
}

type FirstVisit = Awaited<ReturnType<typeof readAsItIs>>;

async function readAsItIs(finished: Finished, { wantsScreenshots }: CheckOptions) {
  const { page, document, exchanges, tape, duration } = finished;
  const { characterSet } = await ask(page.mainFrame(), 'facts');
  const source = readSource(document.answer!.body, characterSet);
  const plans = planSlots(await ask(page.mainFrame(), 'slots'), source, exchanges);

  const framesWithSlots = [];
  for (const frame of page.mainFrame().childFrames()) {
    const [slots = []] = await askFrames([frame], 'slots');
    if (slots.length) framesWithSlots.push(frame.url());
  }
  const observation = await observe(finished, surveyOptions(plans, false), wantsScreenshots);
  const isAlike = likenessGiven(exchanges.filter(isText).map(({ answer }) => answer?.body.toString('latin1') ?? ''));
  return { observation, source, plans, document, framesWithSlots, isAlike, earlier: { tape, duration } };
}

async function visitUnwrapped(url: string, first: FirstVisit, options: CheckOptions) {
  const { observation, source, plans, document, earlier, isAlike } = first;
  const unwrapped = { ...document, answer: { ...document.answer!, body: unwrap(source, plans) } };
  const recorded = inPageOrder(observation, plans).map((one) => (one === document ? unwrapped : one));
  try {
    return await visit(
      { url, earlier, connect: (session, page) => replay(session, page, recorded, isAlike) },
      options,
      (finished) => observe(finished, surveyOptions(plans, true), options.wantsScreenshots),
    );
  } catch (error) {
    if (error instanceof CannotTell) error.message += ' (with its slots unwrapped)';
    throw error;
  }
}

function warningsOf({ plans, source, observation, framesWithSlots }: FirstVisit): string[] {
  const reported = plans.flatMap(({ label, live }) => live.warnings.map((text) => ({ label, text })));
  const gone = source.slots.filter((slot) => !plans.some((plan) => plan.source === slot));
  const lostSheets = observation.exchanges.filter(
    ({ url, answer }) => /deferred-slot[^/]*\.css/.test(url) && (!answer || answer.status >= 400),
  );
  const warnings = [
    ...reported.map(({ label, text }) => `${label}: ${text}`),
    ...observation.warnings.filter((warning) => !reported.some(({ text }) => warning.includes(text))),
    ...gone.map(({ line }) => `the slot on line ${line} is not checked: a script has removed or changed it`),
    ...framesWithSlots.map((frame) => `the frame ${frame} has slots of its own: check it by that address`),
    ...lostSheets.map(({ url }) => `${url} does not load, so no space is reserved until the loader has run`),
  ];
  return [...new Set(warnings)];
}

/** The verdict on a page in which the browser has found no slot. */
function withoutSlots({ source, framesWithSlots }: FirstVisit): Pick<PageResult, 'verdict' | 'reason'> {
  if (source.slots.length) return { verdict: 'not checked', reason: 'a script has removed its slots' };
  if (framesWithSlots.length) return { verdict: 'not checked', reason: 'its slots are all in frames' };
  return { verdict: 'same', reason: 'it has no slots' };
}

/** Visits a page as it is and with its slots unwrapped, and compares. Throws when it cannot tell. */
export async function checkPage(url: string, options: CheckOptions): Promise<PageResult> {
  const first = await visit({ url, connect: record }, options, (finished) => readAsItIs(finished, options));
  const { observation: asIs, plans, source, isAlike } = first;

  const loaderFinding = missingLoader(plans, asIs);
  const hasTags = !loaderFinding && plans.some(({ tags }) => tags.some(isUnwrapped));
  const inline = hasTags ? await visitUnwrapped(url, first, options) : undefined;
  const findings = inline ? compareVisits({ asIs, inline, plans, source, isAlike }) : [];
  if (loaderFinding) findings.push(loaderFinding);

  const slots = slotResults(plans, findings);
  return {
    url,
    ...(plans.length ? pageVerdict(plans, slots, findings) : withoutSlots(first)),
    slots,
    findings,
    warnings: warningsOf(first),
    times: inline && { asIs: asIs.times, unwrapped: inline.times },
    screenshots: { asIs: asIs.screenshot, unwrapped: inline?.screenshot },
  };
}

import type { Attempt, LiveSlot } from '../in-page/slots.js';
import type { SurveyOptions } from '../in-page/survey.js';
import type { Exchange } from '../visit/traffic.js';
import type { PageSource, SourceSlot } from './source-slots.js';

/** A tag or a fallback that a slot has come to. */
export interface PlannedTag {
  html: string;
  /** Undefined for the fallback. */
  attempt?: Attempt;
  /** Its content is still in the slot. */
  isKept: boolean;
  /** A request of its own that was never answered. Inline the page would hang on it, so the tag is left out. */
  unanswered?: string;
}

/** How one slot stands in the unwrapped page. */
export interface SlotPlan {
  live: LiveSlot;
  /** Undefined for a slot that a script has made. */
  source?: SourceSlot;
  /** How findings name it. */
  label: string;
  /** Only those that ran in the slot, or that it refused for want of a nonce: consent and `media` hold inline too. */
  tags: PlannedTag[];
}

export const lacksNonce = ({ state, reason }: Attempt) => state === 'blocked' && reason.includes('nonce');
export const isUnwrapped = ({ attempt, unanswered }: PlannedTag) =>
  !unanswered && (attempt?.state !== 'blocked' || lacksNonce(attempt));

// Characters outside ASCII are left out, in case Node and the browser map a rare one differently.
const plain = (signature: string) => signature.replace(/[^!-~]/g, '');

function planTags(live: LiveSlot, source: SourceSlot, exchanges: Exchange[]): PlannedTag[] {
  const candidates = source.tags.filter((_, index) => live.templates[index]?.matchesMedia);
  const silent = new Set(exchanges.filter(({ duration }) => duration === undefined).map(({ url }) => url));
  const hasFailed = !/^(pending|loading|filled)$/.test(live.state ?? 'pending');
  const fallback = hasFailed ? source.fallback : undefined;

  const tags = live.attempts.slice(0, candidates.length).map((attempt, index): PlannedTag => {
    const isLast = index === live.attempts.length - 1;
    const awaited = attempt.scripts.find(({ url }) => silent.has(url));
    return {
      html: candidates[index]!,
      attempt,
      isKept: isLast && live.hasContent && !fallback,
      unanswered: attempt.state === 'filled' ? undefined : awaited?.url,
    };
  });
  if (fallback && (live.hasContent || !fallback.isTemplate)) tags.push({ html: fallback.html, isKept: true });
  return tags;
}

/** Pairs the slots that the browser found with those in the page's source. */
export function planSlots(liveSlots: LiveSlot[], { slots }: PageSource, exchanges: Exchange[]): SlotPlan[] {
  const unpaired = new Set(slots);
  return liveSlots.map((live, index) => {
    const wanted = plain(live.templates.map(({ signature }) => signature).join(''));
    const source = live.hasTagProperty ? undefined : [...unpaired].find(({ signature }) => plain(signature) === wanted);
    if (source) unpaired.delete(source);
    const place = source ? `slot ${index + 1} (line ${source.line})` : `slot ${index + 1}`;
    return {
      live,
      source,
      label: live.name ? `slot \`${live.name}\`` : place,
      tags: source ? planTags(live, source, exchanges) : [],
    };
  });
}

/** The page with each slot replaced by its tags, between the comments by which the probe finds them. */
export function unwrap({ text, encode }: PageSource, plans: SlotPlan[]): Buffer {
  const inSource = plans.filter(({ source }) => source).sort((a, b) => a.source!.start - b.source!.start);
  let page = '';
  let copied = 0;
  for (const { live, source, tags } of inSource) {
    page += text.slice(copied, source!.start);
    copied = source!.end;
    for (const [index, tag] of tags.entries()) {
      const marker = `unwrapped-slot ${live.id} ${index}`;
      if (isUnwrapped(tag)) page += `<!--${marker}-->${tag.html}<!--/${marker}-->`;
    }
  }
  return encode(page + text.slice(copied));
}

/** Whether the slot's space is its own choice: it fits or frames the ad, or it holds a place for one that is not there. */
export function isSetAside({ live, tags }: SlotPlan): boolean {
  const holdsPlace = live.size !== undefined || live.height > 0 || live.state === 'pending';
  const showsFallback = tags.some(({ attempt }) => !attempt);
  const isUnanswered = tags.some(({ isKept, unanswered }) => isKept && unanswered);
  if (live.state === 'filled') return Boolean(live.reshapedBy);
  return holdsPlace || showsFallback || isUnanswered;
}

export function surveyOptions(plans: SlotPlan[], isUnwrappedPage: boolean): SurveyOptions {
  const options: SurveyOptions = { setAside: [], slots: {} };
  for (const plan of plans.filter(({ source }) => source)) {
    const { live, tags } = plan;
    const shownTag = tags.findIndex(({ isKept }) => isKept);
    const isIsolated = !isUnwrappedPage && live.reshapedBy === 'isolate' && Boolean(tags[shownTag]?.attempt);
    options.slots[live.id] = { shownTag, ready: live.ready, isIsolated };
    if (isSetAside(plan)) options.setAside.push({ slot: live.id, tag: shownTag, isShown: true });
    for (const [tag, { isKept }] of tags.entries()) {
      if (!isKept) options.setAside.push({ slot: live.id, tag, isShown: false });
    }
  }
  return options;
}

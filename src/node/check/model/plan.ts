import type { Attempt, LiveSlot, LiveTag, TagSettings } from '../in-page/slots.js';
import type { SurveyOptions } from '../in-page/survey.js';
import type { Exchange } from '../visit/traffic.js';
import type { PageSource, SourceSlot } from './source-slots.js';

/** A tag or a fallback that a slot has come to. */
export interface PlannedTag {
  html: string;
  /** Undefined for the fallback. */
  attempt?: Attempt;
  /** Undefined for the fallback. */
  settings?: TagSettings;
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
  /** The first other host that its tags load from. */
  host?: string;
  /** How findings name it. */
  label: string;
  /** The tags that the slot has tried. One that consent or `media` has kept from running must not run inline either. */
  tags: PlannedTag[];
}

/** Gives the words for a slot. `number` counts from 1. */
export type Labeller = (slot: { number: number; name: string; host?: string; line?: number }) => string;

export const lacksNonce = ({ code }: Attempt) => code === 'nonce-missing';
export const isUnwrapped = ({ attempt, unanswered }: PlannedTag) =>
  !unanswered && (attempt?.state !== 'blocked' || lacksNonce(attempt));

const slotLabel: Labeller = ({ number, name, host, line }) => {
  const place = [host, line && `line ${line}`].filter(Boolean).join(', ');
  return `slot ${name ? `\`${name}\`` : number}${place && ` (${place})`}`;
};

function planTags(live: LiveSlot, source: SourceSlot, exchanges: Exchange[]): PlannedTag[] {
  const markupOf = (tag: LiveTag) => source.templates.find(({ holds }) => holds(tag))?.markupOf(tag);
  const silent = new Set(exchanges.filter(({ duration }) => duration === undefined).map(({ url }) => url));
  const hasFailed = !/^(pending|loading|filled)$/.test(live.state ?? 'pending');
  const writtenFallback = live.fallback?.isCurrent ? markupOf(live.fallback) : undefined;
  const fallback = hasFailed ? (writtenFallback ?? source.plainFallback) : undefined;

  const tags = live.tags.flatMap((tag): PlannedTag[] => {
    const attempt = live.attempts[tag.attempt ?? -1];
    if (!attempt) return [];
    const awaited = attempt.state === 'filled' ? undefined : attempt.scripts.find(({ url }) => silent.has(url));
    const isKept = tag.isCurrent && fallback === undefined;
    return [{ html: markupOf(tag)!, attempt, settings: tag.settings, isKept, unanswered: awaited?.url }];
  });
  return fallback === undefined ? tags : [...tags, { html: fallback, isKept: true }];
}

function isSourceOf({ tags, fallback, isFromHead, state }: LiveSlot, source: SourceSlot): boolean {
  // Without the loader nothing describes the tags, and nothing has changed the order of the slots.
  if (!state) return true;
  if (isFromHead !== source.isFromHead) return false;
  if (!tags.length) return source.templates.length === 0 || Boolean(fallback && source.templates[0]!.holds(fallback));
  return tags.every((tag) => source.templates.some(({ holds }) => holds(tag)));
}

function hostOf({ attempts, tags }: LiveSlot, pageUrl: string): string | undefined {
  const loaded = attempts.flatMap(({ scripts }) => scripts.map(({ url }) => url));
  const written = tags.flatMap(({ html }) => html.match(/(?<=src\s*=\s*\\?["']?(https?:)?)\/\/[\w.:-]+/gi) ?? []);
  const urls = [...loaded, ...written].filter((url) => URL.canParse(url, pageUrl)).map((url) => new URL(url, pageUrl));
  return urls.find(({ host }) => host && host !== new URL(pageUrl).host)?.hostname;
}

interface Visited {
  source: PageSource;
  exchanges: Exchange[];
  pageUrl: string;
  labelOf?: Labeller;
}

/** Pairs the slots that the browser found with those in the page's source. */
export function planSlots(liveSlots: LiveSlot[], visited: Visited): SlotPlan[] {
  const { exchanges, pageUrl, labelOf = slotLabel } = visited;
  const unpaired = new Set(visited.source.slots);
  return liveSlots.map((live, index) => {
    const source = [...unpaired].find((candidate) => isSourceOf(live, candidate));
    if (source) unpaired.delete(source);
    const host = hostOf(live, pageUrl);
    return {
      live,
      source,
      host,
      label: labelOf({ number: index + 1, name: live.name, host, line: source?.line }),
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

/** The attribute by which a slot changes its ad's box on purpose. */
export const reshaperOf = ({ live }: SlotPlan) => (['isolate', 'fit'] as const).find((name) => live.settings?.[name]);

/** Whether the slot's space is its own choice: it fits or frames the ad, or it holds a place for one that is not there. */
export function isSetAside(plan: SlotPlan): boolean {
  const { live, tags } = plan;
  const holdsPlace = Boolean(live.settings?.size) || live.height > 0 || live.state === 'pending';
  const showsFallback = tags.some(({ attempt }) => !attempt);
  const isUnanswered = tags.some(({ isKept, unanswered }) => isKept && unanswered);
  if (live.state === 'filled') return Boolean(reshaperOf(plan));
  return holdsPlace || showsFallback || isUnanswered;
}

export function surveyOptions(plans: SlotPlan[], { isUnwrappedPage }: { isUnwrappedPage: boolean }): SurveyOptions {
  const options: SurveyOptions = { setAside: [], slots: {} };
  for (const plan of plans.filter(({ source }) => source)) {
    const { live, tags } = plan;
    const shownTag = tags.findIndex(({ isKept }) => isKept);
    const isIsolated = !isUnwrappedPage && reshaperOf(plan) === 'isolate' && Boolean(tags[shownTag]?.attempt);
    options.slots[live.id] = { shownTag, ready: live.settings?.ready ?? undefined, isIsolated };
    if (isSetAside(plan)) options.setAside.push({ slot: live.id, tag: shownTag, isShown: true });
    for (const [tag, { isKept }] of tags.entries()) {
      if (!isKept) options.setAside.push({ slot: live.id, tag, isShown: false });
    }
  }
  return options;
}

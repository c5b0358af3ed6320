import { ATTRIBUTES, SETTING_NAMES, type SettingName, type Settings } from '../../attributes/attributes.js';
import { setting } from '../settings/settings.js';
import { headTemplateOf } from './head/head-slots.js';
import type { RunRecord } from './run.js';
import type { Slot } from './slot.js';
import { readFallback, readSources, type Source } from './sources.js';
import { mediaMatches } from './space/media-queries.js';

/** One tag of a slot, or its fallback, as the loader reads it. */
export interface TagDescription {
  /** The markup that the loader writes. */
  html: string;
  /** The element that holds it in the page's markup. It is null for a `tag` string. */
  template: HTMLTemplateElement | null;
  /** The settings in force for it, by attribute name. Times are in ms, and null is off. */
  settings: Settings;
  matchesMedia: boolean;
  /** Its place in the report's `attempts`. It is null for a tag that has not been tried, and for the fallback. */
  attempt: number | null;
  /** The current run has written it. A tag that was `blocked` has an attempt, but has not run. */
  hasRun: boolean;
  /** It has run and has not been abandoned, so what it wrote is still in the slot. */
  isCurrent: boolean;
}

/** What a slot holds, for tools that must not guess at the loader's rules. */
export interface SlotDescription {
  /** The slot's own settings, with the page's defaults applied. */
  settings: Settings;
  /** The `<template data-deferred-slot>` that the loader made the slot for, if there is one. */
  headTemplate: HTMLTemplateElement | null;
  /** In the order in which they are tried. */
  tags: TagDescription[];
  /** It is null where the fallback is a plain element, or there is none. */
  fallback: TagDescription | null;
}

/** The values are copied, since the loader shares the originals among all slots. */
const settingsFrom = (read: (name: SettingName) => unknown) =>
  structuredClone(Object.fromEntries(SETTING_NAMES.map((name) => [name, read(name)]))) as Settings;

export function describeSlot(slot: Slot, { tried, written, current }: RunRecord): SlotDescription {
  const headTemplate = headTemplateOf(slot) ?? null;

  function describeTag(present: Source): TagDescription {
    const { origin } = present;
    const attempt = tried.findIndex(({ source }) => source.origin === origin);
    // A template may have been edited since it ran.
    const source = tried[attempt]?.source ?? present;
    const settings = settingsFrom((name) => (ATTRIBUTES[name].perTag ? source.setting(name) : setting(slot, name)));
    return {
      html: source.html,
      template: origin === slot ? null : (headTemplate ?? (origin as HTMLTemplateElement)),
      settings: { ...settings, consent: source.needs.names.length ? [...source.needs.names] : null },
      matchesMedia: mediaMatches(settings.media),
      attempt: attempt < 0 ? null : attempt,
      hasRun: written.includes(origin),
      isCurrent: current?.source.origin === origin,
    };
  }

  const fallback = readFallback(slot);
  return {
    settings: settingsFrom((name) => setting(slot, name)),
    headTemplate,
    tags: readSources(slot).map(describeTag),
    fallback: fallback && describeTag(fallback),
  };
}

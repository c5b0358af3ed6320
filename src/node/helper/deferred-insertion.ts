import { SETTING_NAMES, TAG_SETTING_NAMES } from '../../attributes/attributes.js';
import { readOption, type SlotOptions, type TemplateOptions } from '../../attributes/options.js';
import { escapeHtml, renderAttributes, renderNonce } from './attributes.js';
import { rawTemplate } from './raw-form.js';
import { renderReservation } from './reservation.js';

/** A tag with settings of its own. */
export interface TagOptions extends TemplateOptions {
  html: string;
}

export type TagEntry = string | TagOptions;

export interface InsertionOptions extends SlotOptions {
  name?: string;
  id?: string;
  class?: string;
  title?: string;
  /** Further tags, tried in turn after the first. */
  tags?: TagEntry[];
  /** Text. For markup, pass `{ html }`. */
  placeholder?: string | { html: string };
  /** Markup or a tag, like the first argument. */
  fallback?: TagEntry;
  /** The page's Content-Security-Policy nonce. */
  nonce?: string;
}

/** The markup of a slot for `tag`, or for a list of tags to try in turn. */
export function deferredInsertion(tag: TagEntry | TagEntry[], options: InsertionOptions = {}): string {
  const { tags = [], placeholder, fallback, nonce, ...attributes } = options;
  const entries = [tag, tags].flat().map(readEntry);
  if (!entries.length) throw new TypeError('deferredInsertion needs at least one tag');

  const own = renderAttributes(attributes, [...SETTING_NAMES, 'name', 'id', 'class', 'title']);
  const nonceAttribute = renderNonce(nonce);
  const children = [
    ...entries.map((entry) => template(entry, nonceAttribute)),
    placeholder == null ? '' : renderPlaceholder(placeholder, attributes),
    fallback == null ? '' : template(readEntry(fallback), ` slot="fallback"${nonceAttribute}`),
  ];
  const { attribute, before, after } = renderReservation(attributes, entries, nonce);
  return `<deferred-slot${own}${attribute}>${before}${children.join('')}${after}</deferred-slot>`;
}

function readEntry(entry: TagEntry): TagOptions {
  const tag = typeof entry === 'object' && entry ? entry : { html: entry };
  if (typeof tag.html === 'string') return tag;
  throw new TypeError(
    `a tag must be a string of HTML or { html }, not ${tag.html === null ? 'null' : typeof tag.html}`,
  );
}

function template({ html, ...attributes }: TagOptions, more: string): string {
  return rawTemplate(html, more + renderAttributes(attributes, TAG_SETTING_NAMES));
}

function renderPlaceholder(placeholder: string | { html: string }, { layout }: SlotOptions): string {
  const html = typeof placeholder === 'object' ? placeholder.html : escapeHtml(String(placeholder));
  // A slot with no box may stand in a paragraph, which a `<div>` would end, and the slot with it.
  const name = readOption('layout', layout) === 'contents' ? 'span' : 'div';
  return `<${name} slot="placeholder">${html}</${name}>`;
}

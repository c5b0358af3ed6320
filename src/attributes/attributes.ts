import { flag, ids, margin, mediaQuery, names, oneOf, optional, selector, size, slotNames, time } from './parsers.js';

/**
 * The one definition of a slot's attributes. For each: how its text is read, the text that stands in when it is
 * missing, a good value for messages to quote, and whether it may also stand on a single tag's template.
 */
export const ATTRIBUTES = {
  size: { parse: optional(size), byDefault: 'off', example: '"300x250"', perTag: true },
  timeout: { parse: time({ atLeast: 1 }), byDefault: '5000', example: '1500 or "1.5s"', perTag: true },
  settle: { parse: time({ atLeast: 0 }), byDefault: '500', example: '500 or "0.5s"', perTag: true },
  ready: { parse: optional(selector), byDefault: 'off', example: '"iframe"', perTag: true },
  when: {
    parse: oneOf('load', 'now', 'idle', 'visible', 'interaction', 'manual'),
    byDefault: 'load',
    example: '"load" or "visible"',
    perTag: false,
  },
  margin: { parse: margin, byDefault: '100%', example: '"200px" or "50%"', perTag: false },
  media: { parse: optional(mediaQuery), byDefault: 'off', example: '"(min-width: 800px)"', perTag: true },
  after: { parse: slotNames, byDefault: '', example: '"previous"', perTag: false },
  collapse: { parse: flag, byDefault: 'off', example: 'true', perTag: false },
  consent: { parse: optional(names), byDefault: 'off', example: '"tcf"', perTag: true },
  'tcf-purposes': { parse: ids, byDefault: '1', example: '1 or "1,3"', perTag: true },
  'tcf-vendor': { parse: optional(ids), byDefault: 'off', example: '755', perTag: true },
  refresh: { parse: optional(time({ atLeast: 30_000 })), byDefault: 'off', example: '"30s" or longer', perTag: false },
  isolate: {
    parse: optional(oneOf('frame', 'sandbox')),
    byDefault: 'off',
    example: '"frame" or "sandbox"',
    perTag: true,
  },
  layout: { parse: oneOf('box', 'contents'), byDefault: 'box', example: '"box" or "contents"', perTag: false },
  warm: { parse: oneOf('off', 'connect', 'fetch'), byDefault: 'off', example: '"connect" or "fetch"', perTag: false },
  fit: {
    parse: optional(oneOf('contain', 'cover', 'crop', 'stretch')),
    byDefault: 'off',
    example: '"contain" or "cover"',
    perTag: false,
  },
  gravity: {
    parse: oneOf('center', 'north', 'north-east', 'east', 'south-east', 'south', 'south-west', 'west', 'north-west'),
    byDefault: 'center',
    example: '"center" or "north-east"',
    perTag: false,
  },
  writer: {
    parse: oneOf('native', 'postscribe'),
    byDefault: 'native',
    example: '"native" or "postscribe"',
    perTag: true,
  },
} as const;

type Definitions = typeof ATTRIBUTES;

export type SettingName = keyof Definitions;
export type TagSettingName = {
  [Name in SettingName]: Definitions[Name]['perTag'] extends true ? Name : never;
}[SettingName];

/** An attribute's value once it has been read. */
export type Setting<Name extends SettingName> = Exclude<ReturnType<Definitions[Name]['parse']>, undefined>;
export type Settings = { [Name in SettingName]: Setting<Name> };

/** What code may pass for an attribute. */
export type Option<Name extends SettingName> = NonNullable<Definitions[Name]['parse']['option']>;

export const SETTING_NAMES = Object.keys(ATTRIBUTES) as SettingName[];
export const TAG_SETTING_NAMES = SETTING_NAMES.filter((name) => ATTRIBUTES[name].perTag);

export const isSettingName = (name: string): name is SettingName => Object.hasOwn(ATTRIBUTES, name);

/** Marks a `<template>` in the head as a slot. A custom element cannot stand there, since it would end the head. */
export const HEAD_TEMPLATE_MARK = 'data-deferred-slot';

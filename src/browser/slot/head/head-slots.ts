import { HEAD_TEMPLATE_MARK, isSettingName } from '../../../attributes/attributes.js';
import { domParsed } from '../../gates/page-ready.js';
import { isWhole } from '../../gates/slot-live.js';
import { pagePart } from '../../lib/page.js';
import { slotName } from '../../settings/settings.js';

/** The attribute of a slot that the loader has made for a template in the head. */
const FROM_HEAD = 'from-head';

/** The page's defaults for these are meant for ads. They would give a library a box, or a frame, or run it again. */
const SETTINGS_FOR_ADS = ['size', 'fit', 'isolate', 'ready', 'refresh', 'collapse'];

interface HeadSlot {
  slot: HTMLElement;
  template: HTMLTemplateElement;
  hasStarted: boolean;
}

export const headSlots = pagePart('head-slots', (): HeadSlot[] => []);

export const isHeadSlot = (slot: Element) => slot.hasAttribute(FROM_HEAD);

export const headTemplateOf = (slot: Element) => headSlots().find((entry) => entry.slot === slot)?.template;

/** The template stays as it is, since a router that compares two pages' heads would otherwise add it again. */
function makeSlot(template: HTMLTemplateElement): HTMLElement {
  const slot = document.createElement('deferred-slot');
  slot.setAttribute(FROM_HEAD, '');
  for (const name of SETTINGS_FOR_ADS) slot.setAttribute(name, 'off');
  const asksForBox = template.matches('[size],[fit],[isolate]');
  slot.setAttribute('layout', asksForBox ? 'box' : 'contents');
  for (const { name, value } of template.attributes) {
    if (isSettingName(name) || name === 'title') slot.setAttribute(name, value);
  }
  if (slotName(template)) slot.setAttribute('name', slotName(template));

  const copy = document.createElement('template');
  copy.nonce = template.nonce;
  // A framework that builds the DOM by hand puts the children on the element itself.
  const { childNodes } = template.content.firstChild ? template.content : template;
  copy.content.append(...[...childNodes].map((node) => copy.content.ownerDocument.importNode(node, true)));
  slot.append(copy);
  return slot;
}

/** A router brings each page's head anew, and runs a script there only once. So a template's twin takes its place. */
function entryFor(template: HTMLTemplateElement): HeadSlot {
  const entries = headSlots();
  const known =
    entries.find((entry) => entry.template === template) ??
    entries.find((entry) => !entry.template.isConnected && entry.template.outerHTML === template.outerHTML);
  if (known) return Object.assign(known, { template });

  const entry = { slot: makeSlot(template), template, hasStarted: false };
  entry.slot.addEventListener('slot-start', () => {
    entry.hasStarted = true;
  });
  entries.push(entry);
  return entry;
}

function giveSlots(root: ParentNode): void {
  for (const template of root.querySelectorAll<HTMLTemplateElement>(`template[${HEAD_TEMPLATE_MARK}]`)) {
    if (!isWhole(template)) continue;
    const { slot, hasStarted } = entryFor(template);
    if (slot.isConnected) continue;
    // A router removes what the next page's head lacks. Put back within the same task, the slot's tag goes on.
    const hasJustLeftHead = !slot.parentNode && slot.getAttribute('state') !== 'pending';
    if (!hasStarted || hasJustLeftHead) template.before(slot);
  }
}

/** Stray text or an image ends a head early, and the parser then puts the rest of its templates in the body. */
export function serveStrayTemplates(): void {
  giveSlots(document);
}

/** Gives each `<template data-deferred-slot>` a slot beside it, now and as more are added to the head. */
export function serveHeadTemplates(): void {
  // Until there is a body, a tag would have nowhere to draw.
  const serveHead = () => document.body && document.head && giveSlots(document.head);
  const observer = new MutationObserver(serveHead);
  for (const parent of [document.documentElement, document.head]) {
    if (parent) observer.observe(parent, { childList: true });
  }
  serveHead();
  domParsed().then(serveStrayTemplates);
}

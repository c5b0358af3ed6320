import { likelyOwner } from '../engine/owner.js';
import { consent } from '../gates/consent/consent.js';
import { pageProgress } from '../gates/page-ready.js';
import { noticeInteraction } from '../gates/triggers.js';
import { type PageSettings, pageSettings } from '../lib/page-settings.js';
import { warn } from '../lib/warn.js';
import { patchDocument } from '../patches/patch-document.js';
import { noticePendingWork } from '../patches/pending-work.js';
import { guardPage } from '../patches/route-writes.js';
import { type Configuration, configure } from '../settings/configure.js';
import { backlog } from '../slot/backlog.js';
import { defineContent } from '../slot/content-removal.js';
import { DeferredSlot } from '../slot/deferred-slot.js';
import { serveHeadTemplates } from '../slot/head/head-slots.js';
import { keepReservationsRight } from '../slot/media.js';
import { scope, slots } from '../slot/scope.js';
import { markScriptsBeforeSnapshots } from '../slot/spent-scripts.js';
import { write } from '../writers/write-into.js';

/** Called by a tag's own script or timer, says that the tag has no ad. */
function noFill(): void {
  const tag = likelyOwner();
  if (tag) tag.update({ saidNoAd: true });
  else warn('no tag owns this noFill(). From a callback, call slot.noFill() on the slot instead.');
}

const api = { write, slots, scope, consent, noFill, configure };

export type DeferredSlotsApi = typeof api;

declare global {
  var DeferredSlots: DeferredSlotsApi;
}

/** Sets the page up, unless there is no page or another copy has, and returns the API that serves it. */
export function install(frameSource: PageSettings['frameSource'], configuration: Configuration = {}): DeferredSlotsApi {
  if (typeof document === 'undefined') return api;
  if (customElements.get('deferred-slot')) return window.DeferredSlots;
  // A DOM made for tests, such as jsdom, lays nothing out and lacks much that a slot needs. So do old browsers.
  if (!Reflect.has(document, 'adoptedStyleSheets')) {
    warn('slots do not run here, because this DOM has no adoptedStyleSheets. To see ads, use a current browser.');
    return api;
  }

  pageSettings().frameSource = frameSource;
  configure(configuration);
  patchDocument(document);
  guardPage();
  noticePendingWork();
  noticeInteraction();
  pageProgress();
  keepReservationsRight();
  markScriptsBeforeSnapshots();
  window.DeferredSlots = api;
  defineContent();
  serveHeadTemplates();
  backlog().spreadOut(() => customElements.define('deferred-slot', DeferredSlot));
  return api;
}

import { sharedState } from '../lib/shared-state.js';
import { inheritOwnership } from './inherit-ownership.js';
import { captureLoadEvents } from './load-events.js';
import { imitateLookups } from './lookups.js';
import { routeWrites } from './route-writes.js';
import { tidySyntaxErrors } from './syntax-errors.js';

/**
 * Makes the patches that every tag needs, in the page or in a frame, unless another entry has.
 * Each passes the page's own calls through unchanged.
 */
export function patchDocument(doc: Document): void {
  sharedState(doc, 'patched', () => {
    const view = doc.defaultView!;
    routeWrites(doc, view);
    tidySyntaxErrors(doc, view);
    inheritOwnership(doc, view);
    imitateLookups(doc);
    captureLoadEvents(doc, view);
    return true;
  });
}

import { inheritOwnership } from './inherit-ownership.js';
import { captureLoadEvents } from './load-events.js';
import { imitateParseTime } from './parse-time.js';
import { routeWrites } from './route-writes.js';

/** Installs, once, every patch that tags need. Each passes the page's own calls through unchanged. */
export function patchPage(isGuarded: () => boolean): void {
  routeWrites(isGuarded);
  inheritOwnership();
  imitateParseTime();
  captureLoadEvents();
}

import { sharedObserver } from './shared-observer.js';

/** The share of an ad that must be in view for it to count as viewable: of a large one, and of any other. */
export const VIEWABLE_SHARE = { large: 0.3, normal: 0.5 };

export const observeViewport = sharedObserver<IntersectionObserverEntry>(
  (report) => new IntersectionObserver(report, { threshold: [0, VIEWABLE_SHARE.large, VIEWABLE_SHARE.normal] }),
);

export function isInViewport(element: Element): boolean {
  const { top, right, bottom, left } = element.getBoundingClientRect();
  return element.getClientRects().length > 0 && bottom >= 0 && top < innerHeight && right >= 0 && left < innerWidth;
}

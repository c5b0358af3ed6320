// Runs first in each page that is measured.
import { onCLS, onLCP } from 'web-vitals';

export interface Figures {
  articleShown?: number;
  largestPaint?: number;
  layoutShift: number;
  /** What the tasks after the first paint have taken above 50 ms each. */
  blockingTime: number;
  load?: number;
  /** When each zone's ad entered the page, or if it is a picture, when that had loaded. */
  ads: Record<string, number>;
}

declare global {
  var figures: Figures;
  /** Frames that are written by hand call this too, for their own documents. */
  var watchForAds: (document: Document) => void;
}

const LONG_TASK = 50;
const expectedAds = Number(location.hash.slice(1));
let adCount = 0;

function sayIfDone(): void {
  const pageIsDone = figures.articleShown && figures.largestPaint && figures.load;
  if (pageIsDone && adCount >= expectedAds) console.log('done');
}

window.figures = { layoutShift: 0, blockingTime: 0, ads: {} };
onLCP(
  ({ value }) => {
    figures.largestPaint = value;
    sayIfDone();
  },
  { reportAllChanges: true },
);
onCLS(
  ({ value }) => {
    figures.layoutShift = value;
  },
  { reportAllChanges: true },
);
addEventListener('load', () => {
  figures.load = performance.now();
  sayIfDone();
});
new PerformanceObserver((tasks) => {
  const [paint] = performance.getEntriesByName('first-contentful-paint');
  for (const { startTime, duration } of paint ? tasks.getEntries() : []) {
    const afterPaint = Math.min(duration, startTime + duration - paint!.startTime);
    figures.blockingTime += Math.max(0, afterPaint - LONG_TASK);
  }
}).observe({ type: 'longtask' });

// The last paragraph is at the screen's foot or below it, so the time taken is that of the first frame that holds it.
new MutationObserver((_, observer) => {
  if (!document.getElementById('last-paragraph')) return;
  observer.disconnect();
  requestAnimationFrame(() =>
    setTimeout(() => {
      figures.articleShown = performance.now();
      sayIfDone();
    }),
  );
}).observe(document, { childList: true, subtree: true });

function noteAd(zone: string): void {
  if (figures.ads[zone]) return;
  figures.ads[zone] = performance.now();
  adCount++;
  sayIfDone();
}

function noteAdsIn(node: Node): void {
  // A frame's elements are no instances of this window's Element.
  if (node.nodeType !== Node.ELEMENT_NODE) return;
  const element = node as Element;
  for (const candidate of [element, ...element.querySelectorAll('[data-mock-ad]')]) {
    const zone = candidate.getAttribute('data-mock-ad');
    if (!zone) continue;
    if ((candidate as HTMLImageElement).complete === false) candidate.addEventListener('load', () => noteAd(zone));
    else noteAd(zone);
  }
}

// Searching the whole page on each change would charge most to the layout that works in the most tasks.
window.watchForAds = (watched) => {
  new MutationObserver((records) => {
    for (const { addedNodes } of records) addedNodes.forEach(noteAdsIn);
  }).observe(watched, { childList: true, subtree: true });
};
watchForAds(document);

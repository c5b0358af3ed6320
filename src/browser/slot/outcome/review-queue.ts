import { nextTask } from '../../lib/next-task.js';
import { delay, span } from '../../lib/waiting.js';

/** Looks at an attempt, and returns the step that acts on what it saw. */
export type Review = () => (() => void) | undefined;

// A hidden tab draws no frames.
const LONGEST_FRAME = 50;

const dueReviews = new Set<Review>();

/** All looks come before any change, so that they share one layout. */
function reviewAll(): void {
  const reviews = [...dueReviews];
  dueReviews.clear();
  const decisions = reviews.map((look) => look());
  for (const decide of decisions) decide?.();
}

/**
 * Attempts are reviewed together just after a frame is drawn, and tags that are waiting to start go first.
 * If one must come `beforePaint`, all that are due come with it.
 */
export async function requestReview(review: Review, beforePaint?: boolean): Promise<void> {
  // By way of a promise, since a frame callback belongs to whichever tag is running now.
  if (beforePaint && !dueReviews.has(review)) new Promise(requestAnimationFrame).then(reviewAll);
  const isFirst = !dueReviews.size;
  dueReviews.add(review);
  if (!isFirst) return;
  await delay(LONGEST_FRAME, span(), new Promise(requestAnimationFrame));
  await nextTask();
  reviewAll();
}

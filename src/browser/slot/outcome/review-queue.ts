import { nextTask } from '../../lib/next-task.js';
import { pagePart } from '../../lib/page.js';
import { delay, span } from '../../lib/waiting.js';

/** Looks at an attempt, and returns the step that acts on what it saw. */
export type Review = () => (() => void) | undefined;

// A hidden tab draws no frames, so the wait for one needs an end.
const LONGEST_FRAME = 50;
// More than this in one task would keep a slow phone from answering its reader.
const REVIEWS_PER_TASK = 12;
// This is taken before it is patched, or a frame that is asked for during a tag's code would count as the tag's.
const { requestAnimationFrame } = globalThis;

const nextFrame = () => new Promise((resolve) => requestAnimationFrame(resolve));

class ReviewQueue {
  readonly #due = new Set<Review>();
  readonly #dueBeforePaint = new Set<Review>();
  #isWorking = false;

  add(review: Review, { beforePaint }: Timing): void {
    if (beforePaint) {
      if (!this.#dueBeforePaint.size) nextFrame().then(() => this.#reviewBeforePaint());
      this.#dueBeforePaint.add(review);
    }
    this.#due.add(review);
    if (!this.#isWorking) this.#reviewAfterPaint();
  }

  #reviewBeforePaint(): void {
    const reviews = [...this.#dueBeforePaint];
    this.#dueBeforePaint.clear();
    this.#run(reviews.slice(0, REVIEWS_PER_TASK));
  }

  async #reviewAfterPaint(): Promise<void> {
    this.#isWorking = true;
    await delay(LONGEST_FRAME, span(), nextFrame());
    await nextTask();
    const reviews = [...this.#due];
    while (reviews.length) {
      this.#run(reviews.splice(0, REVIEWS_PER_TASK));
      if (reviews.length) await nextTask();
    }
    this.#isWorking = false;
    if (this.#due.size) this.#reviewAfterPaint();
  }

  /** All looks come before any change, so that they share one layout. */
  #run(reviews: Review[]): void {
    const decisions = reviews.filter((review) => this.#due.delete(review)).map(runSafely);
    for (const decide of decisions) if (decide) runSafely(decide);
  }
}

/** One slot's fault must not cost the others their review. */
function runSafely<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    reportError(error);
    return undefined;
  }
}

interface Timing {
  /** The reader would see a wrong frame if the review came after it. */
  beforePaint?: boolean;
}

const reviewQueue = pagePart('reviews', () => new ReviewQueue());

/** Has `review` run once, just after the next frame is drawn, when the layout that it reads is ready anyway. */
export function requestReview(review: Review, timing: Timing = {}): void {
  reviewQueue().add(review, timing);
}

import { nextTask } from '../../lib/next-task.js';
import { observeSize } from '../../lib/observe.js';
import type { Signal } from '../../lib/waiting.js';
import type { Setting } from '../../settings/settings.js';

type Fit = NonNullable<Setting<'fit'>>;

/** Where `gravity` puts the ad between two compass points: 0 at the first, 1 in the middle, 2 at the second. */
function side(gravity: string, start: string, end: string): number {
  if (gravity.includes(start)) return 0;
  return gravity.includes(end) ? 2 : 1;
}

function scaleFor(fit: Fit, across: number, down: number): string {
  if (fit === 'crop') return '';
  if (fit === 'stretch') return `${across} ${down}`;
  return `${fit === 'cover' ? Math.max(across, down) : Math.min(across, down)}`;
}

/** Lays `content` out at its own size, placed by `gravity`, and scales it to `box` about that same point. */
export function fitContent(
  content: HTMLElement,
  box: HTMLElement,
  fit: Fit,
  gravity: Setting<'gravity'>,
  signal: Signal,
): void {
  const { style } = content;
  const x = side(gravity, 'west', 'east');
  const y = side(gravity, 'north', 'south');
  const placement = `${['start', 'center', 'end'][y]} ${['left', 'center', 'right'][x]}`;
  style.cssText = `width:max-content;transform-origin:${x * 50}% ${y * 50}%;place-self:${placement}`;

  /** The gap under an image on a line of text would count as part of the creative. */
  function closeLineGap(): void {
    const hasOnlyPictures = content.offsetHeight && !content.innerText.trim();
    style.lineHeight = hasOnlyPictures ? '0' : '';
  }

  function scale(): void {
    // Closing the gap resizes the content. Inside a resize callback, the page would be told of that as an error.
    // https://drafts.csswg.org/resize-observer/#deliver-resize-error
    nextTask().then(closeLineGap);
    // While the content is still empty the factor is not a number, which the style ignores.
    style.scale = scaleFor(fit, box.offsetWidth / content.offsetWidth, box.offsetHeight / content.offsetHeight);
  }
  observeSize(content, signal, scale);
  observeSize(box, signal, scale);
}

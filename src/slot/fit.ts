import { observeSize } from '../lib/shared-observer.js';
import type { Setting } from './settings.js';

type Fit = NonNullable<Setting<'fit'>>;

const SCALES: Record<Fit, (x: number, y: number) => number[]> = {
  contain: (x, y) => [Math.min(x, y)],
  cover: (x, y) => [Math.max(x, y)],
  crop: () => [1],
  stretch: (x, y) => [x, y],
};

/** Lays `content` out at its own size, placed by `gravity`, and scales it to `box` about that same point. */
export function fitContent(content: HTMLElement, box: HTMLElement, fit: Fit, gravity: Setting<'gravity'>, signal: AbortSignal): void {
  const { style } = content;
  const x = /west/.test(gravity) ? 'left' : /east/.test(gravity) ? 'right' : 'center';
  const [y, align] = /north/.test(gravity) ? ['top', 'start'] : /south/.test(gravity) ? ['bottom', 'end'] : ['center', 'center'];
  style.width = 'max-content';
  style.placeSelf = `unsafe ${align} unsafe ${x}`;
  style.transformOrigin = `${x} ${y}`;

  function scale(): void {
    // The gap under an image on a line of text would count as part of the creative.
    style.lineHeight = content.innerText.trim() ? '' : '0';
    const { offsetWidth, offsetHeight } = content;
    const factors = offsetWidth && offsetHeight ? SCALES[fit](box.offsetWidth / offsetWidth, box.offsetHeight / offsetHeight) : [1];
    style.scale = factors.join(' ');
  }
  observeSize(content, signal, scale);
  observeSize(box, signal, scale);
}

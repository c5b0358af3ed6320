import { css } from '@lit/reactive-element';
import type { Size } from '../../../attributes/parsers.js';
import { pagePart } from '../../lib/page.js';

/**
 * What every slot has. Its `div` is a grid of one cell, in which the placeholder, the ad and the fallback all stand.
 * A column of 100% is as wide as the box, and still lets a table cell or a flex item grow to hold the ad.
 * An `xmp` is hidden since a framework or a content filter may strip the template from round a tag's source.
 */
export const slotStyles = css`
  :host {
    display: block;
  }
  :host([hidden]),
  [name],
  ::slotted(xmp) {
    display: none;
  }
  div {
    display: grid;
    grid-template: minmax(0, 1fr) / 100%;
    height: 100%;
    min-height: inherit;
  }
  ::slotted(*),
  div::after {
    grid-area: 1 / 1;
  }
  :host(:is([state='pending'], [state='loading'])) :not(.showing) > [name='placeholder'],
  :host(:not([state='pending'], [state='loading'], [state='filled'])) [name='fallback'] {
    display: contents;
  }
`;

// In quirks mode a percentage of an automatic height is one of the screen, which would make each slot that tall.
// https://quirks.spec.whatwg.org/#the-percentage-height-calculation-quirk
export const FOR_QUIRKS_MODE = 'div{height:inherit}';

// The padding and border take no space. They are for jQuery, which subtracts them from the parent's width.
export const NO_BOX =
  ':host,div,div>:not([name]),::slotted(deferred-content){display:contents;padding:inherit;border:inherit}';

// A collapsed slot is out of the flow but still laid out, so that a late ad is noticed.
export const COLLAPSED =
  ':host{position:absolute!important;height:0!important;min-height:0!important;padding:0!important;border:0!important;overflow:hidden}';

export const CLIPPED = ':host{overflow:hidden}';

/**
 * A width with a percentage in it counts for nothing in a parent that shrinks to fit, such as a float. So an empty
 * grid, the strut, asks for the full width there, and still gives way on a narrow screen.
 */
const strut = (width: number) => `div::after{content:'';display:grid;grid-template-columns:minmax(0,${width}px)}`;

export function atLeast({ width, height }: Size): string {
  return `:host{min-width:min(${width}px,100%);min-height:${height}px}${strut(width)}`;
}

/** A box of an exact size takes no width from its ad. */
export function exactly({ width, height }: Size): string {
  const cell = 'div>:not([name]){display:grid;grid-area:1/1;grid-template:100%/100%;contain:size}';
  return `:host{width:min(${width}px,100%);height:${height}px}${strut(width)}${cell}`;
}

/** Puts a box where `textAlign` would have put its ad. The margins are important, or a page's reset would undo them. */
export function aligned({ textAlign, direction }: CSSStyleDeclaration): string {
  if (textAlign.includes('center')) return ':host{margin-inline:auto!important}';
  const isAtEnd = textAlign === 'end' || textAlign.includes(direction === 'rtl' ? 'left' : 'right');
  return isAtEnd ? ':host{margin-inline-start:auto!important}' : '';
}

const sheetsByRules = pagePart('box-sheets', () => new Map<string, CSSStyleSheet>());

/** A sheet, unlike a `style` attribute, leaves the page's CSS the last word and is not a framework's to overwrite. */
export function sheetWith(rules: string): CSSStyleSheet {
  let sheet = sheetsByRules().get(rules);
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(rules);
    sheetsByRules().set(rules, sheet);
  }
  return sheet;
}

import type { Setting } from '../../settings/settings.js';

const COMMON =
  // A framework or a filter may strip the template from round a tag's source.
  ':host([hidden]),[name],::slotted(xmp){display:none}' +
  ':host{display:block}' +
  // A column of 100% is as wide as the box, and still lets a table cell or flex item grow to hold the ad.
  'div{display:grid;grid-template:minmax(0,1fr)/100%;min-height:inherit}' +
  '::slotted(*),div:after{grid-area:1/1}' +
  ':host(:is([state=pending],[state=loading])) :not(.showing)>[name=placeholder],' +
  ':host(:not([state=pending],[state=loading],[state=filled])) [name=fallback]{display:contents}';

// The padding and border take no space. They are for jQuery, which subtracts them from the parent's width.
export const NO_BOX =
  ':host,div,div>:not([name]),::slotted(deferred-content){display:contents;padding:inherit;border:inherit}';

// Out of the flow, but still laid out, so that a late ad is noticed.
export const COLLAPSED =
  ':host{position:absolute!important;height:0!important;min-height:0!important;padding:0!important;border:0!important;overflow:hidden}';

export const CLIPPED = ':host{overflow:hidden}';

/** A percentage counts for nothing in a parent that shrinks to fit. There a strut asks for the width, and can yield. */
export function reserved({ width, height }: NonNullable<Setting<'size'>>, bound: 'min-' | ''): string {
  return (
    `:host{${bound}width:min(${width}px,100%);${bound}height:${height}px}` +
    `div:after{content:'';display:grid;grid-template-columns:minmax(0,${width}px)}`
  );
}

/** A box of an exact size takes no width from its ad, and stands where `textAlign` would have put that. */
export function exact({ textAlign, direction }: CSSStyleDeclaration): string {
  const rules = 'div>:not([name]){display:grid;grid-area:1/1;grid-template:100%/100%;contain:size}';
  // Important, or else a reset of all margins would undo it.
  if (textAlign.includes('center')) return `${rules}:host{margin-inline:auto!important}`;
  const isAtEnd = textAlign === 'end' || textAlign.includes(direction === 'rtl' ? 'left' : 'right');
  return isAtEnd ? `${rules}:host{margin-inline-start:auto!important}` : rules;
}

const sheets: Record<string, CSSStyleSheet> = {};

/** A sheet, unlike a `style` attribute, leaves the page's CSS the last word and is not a framework's to overwrite. */
export function sheetWith(rules: string): CSSStyleSheet {
  if (!sheets[rules]) {
    // In quirks mode a percentage of an automatic height is one of the screen.
    const height = document.compatMode === 'BackCompat' ? 'inherit' : '100%';
    sheets[rules] = new CSSStyleSheet();
    sheets[rules].replaceSync(`${COMMON}div{height:${height}}${rules}`);
  }
  return sheets[rules];
}

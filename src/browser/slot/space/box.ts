import { makeElement } from '../../lib/make-element.js';
import { type Signal, type Span, span } from '../../lib/waiting.js';
import { setting, warnAbout } from '../../settings/settings.js';
import { CLIPPED, COLLAPSED, exact, NO_BOX, reserved, sheetWith } from './box-styles.js';
import { fitContent } from './fit.js';
import { forwardMeasures } from './forward-measures.js';
import { reservingSource } from './reservation.js';

/** The output of the tag that the box is laid out for. */
export interface BoxContent {
  element: HTMLElement;
  source: { isFallback?: boolean; setting(name: 'isolate'): unknown };
  /** Ends with the attempt that writes into `element`. */
  signal: Signal;
}

/** The space that a slot takes. The placeholder, the content and the fallback all stand in it. */
export interface Box {
  /** Applies the slot's `layout`, `size`, `fit` and `gravity`. */
  layOut(): void;
  setContent(content: BoxContent | undefined): void;
  /** The element inside the slot's shadow root. While it has the class `showing`, the placeholder does not show. */
  grid: HTMLElement;
  collapse(collapsed: boolean): void;
}

export function createBox(slot: HTMLElement): Box {
  const root = slot.attachShadow({ mode: 'open' });
  const grid = makeElement('div');
  grid.append(
    makeElement('slot', { name: 'placeholder' }),
    makeElement('slot'),
    makeElement('slot', { name: 'fallback' }),
  );
  // The span is the marker by which a slot with no box is observed.
  root.append(makeElement('span', { hidden: true }), grid);

  let content: BoxContent | undefined;
  let fitting: Span | undefined;
  let isCollapsed = false;

  function rules(): string {
    const first = reservingSource(slot);
    const size = first && setting(slot, 'size', first);
    const isExact =
      setting(slot, 'fit') || (first && setting(slot, 'isolate', first)) || content?.source.setting('isolate');
    if (setting(slot, 'layout') === 'contents') {
      if (size || isExact) warnAbout(slot, 'size, fit and isolate overrule layout="contents"');
      else if (!isCollapsed) return NO_BOX;
    }
    let rules = isExact ? CLIPPED : '';
    if (size) rules += reserved(size, isExact ? '' : 'min-');
    if (size && isExact) rules += exact(getComputedStyle(slot));
    return isCollapsed ? rules + COLLAPSED : rules;
  }

  function layOut(): void {
    const sheet = sheetWith(rules());
    if (root.adoptedStyleSheets[0] !== sheet) root.adoptedStyleSheets = [sheet];

    if (content && setting(slot, 'layout') === 'contents') forwardMeasures(content.element);

    fitting?.end();
    const fit = setting(slot, 'fit');
    if (!fit || !content || content.source.isFallback) return;
    fitting = span(content.signal);
    fitContent(content.element, grid, fit, setting(slot, 'gravity'), fitting);
  }

  return {
    layOut,
    grid,

    setContent(next) {
      content = next;
      if (content) layOut();
    },

    collapse(collapsed) {
      if (isCollapsed === collapsed) return;
      isCollapsed = collapsed;
      layOut();
    },
  };
}

import type { Locator } from './locate.js';

export interface Attempt {
  state: string;
  reason: string;
  errors: string[];
  scripts: { url: string; start: number }[];
  warnings?: string[];
}

/** The part of the element's public interface that is read here. */
interface SlotElement extends HTMLElement {
  state?: string;
  waitingFor?: string;
  tag?: string;
  report?: { attempts: Attempt[]; warnings?: string[] };
  load?(): unknown;
}

/** A slot in the page as it is. */
export interface LiveSlot {
  id: number;
  name: string;
  /** Undefined when the loader has not defined the element. */
  state?: string;
  waitingFor: string;
  attempts: Attempt[];
  warnings: string[];
  /** For each template: the text and the addresses in it, by which it is found in the page's source. */
  templates: { signature: string; matchesMedia: boolean }[];
  hasTagProperty: boolean;
  /** A tag or a template fallback is still in it. */
  hasContent: boolean;
  /** The attribute by which it changes the ad's box on purpose. */
  reshapedBy?: 'fit' | 'isolate';
  hasFit: boolean;
  size?: string;
  ready?: string;
  isContents: boolean;
  height: number;
}

export type SlotReader = ReturnType<typeof createSlotReader>;

export function createSlotReader(locator: Locator) {
  const started = new WeakSet<Element>();

  function elements(): SlotElement[] {
    // The loader's own list has those in shadow trees.
    const known = Reflect.get(window, 'DeferredSlots')?.slots as Iterable<SlotElement> | undefined;
    return [...new Set([...document.querySelectorAll<SlotElement>('deferred-slot'), ...(known ?? [])])];
  }

  function setting(name: string, ...holders: (Element | undefined)[]): string | undefined {
    const loader = document.querySelector(`script[src*="deferred-slot"][data-${name}]`);
    const values = [...holders.map((holder) => holder?.getAttribute(name)), loader?.getAttribute(`data-${name}`)];
    const value = values.find((text) => text != null) ?? '';
    return /^(|off|none|false)$/i.test(value.trim()) ? undefined : value;
  }

  function signature(node: Node): string {
    const own = node.nodeType === Node.TEXT_NODE ? node.nodeValue : (node as Element).getAttribute?.('src');
    return (own ?? '') + [...node.childNodes].map(signature).join('');
  }

  function describe(slot: SlotElement): LiveSlot {
    const templates = [...slot.querySelectorAll<HTMLTemplateElement>(':scope>template:not([slot])')];
    const matchesMedia = (template: Element) => {
      const query = matchMedia(setting('media', template, slot) ?? 'all');
      return query.matches || query.media === 'not all';
    };
    const { attempts = [], warnings = [] } = slot.report ?? {};
    const lastTried = templates.filter(matchesMedia)[attempts.length - 1];
    return {
      id: locator.numberOf(slot),
      name: slot.getAttribute('name') || slot.id,
      state: slot.state,
      waitingFor: slot.waitingFor ?? '',
      attempts,
      warnings: [...warnings, ...attempts.flatMap((attempt) => attempt.warnings ?? [])],
      templates: templates.map((template) => ({
        signature: signature(template.content),
        matchesMedia: matchesMedia(template),
      })),
      hasTagProperty: Boolean(slot.tag),
      hasContent: Boolean(slot.querySelector(':scope>deferred-content')),
      reshapedBy: (['isolate', 'fit'] as const).find((name) => setting(name, lastTried, slot)),
      hasFit: Boolean(setting('fit', slot)),
      size: setting('size', lastTried, slot),
      ready: setting('ready', lastTried, slot),
      isContents: getComputedStyle(slot).display === 'contents',
      height: slot.getBoundingClientRect().height,
    };
  }

  return {
    withNumber: (id: number) => elements().find((slot) => locator.numberOf(slot) === id),
    describeAll: () => elements().map(describe),

    /** Starts each slot that waits for its trigger. `load()` grants no consent. */
    startLazy(): void {
      for (const slot of elements().filter((candidate) => candidate.load && !started.has(candidate))) {
        started.add(slot);
        if (slot.state === 'pending') slot.load!();
      }
    },

    /** The slots that have yet to come to an outcome, other than for want of consent. */
    unsettled: () =>
      elements().filter(
        ({ state, waitingFor = '' }) =>
          state === 'loading' || (state === 'pending' && !/^(consent|load\(\)|slots)/.test(waitingFor)),
      ),
  };
}

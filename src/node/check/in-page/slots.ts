import type { Locator } from './locate.js';

/** What is read here of an attempt's report. `reason` and `warnings` are only ever quoted. */
export interface Attempt {
  state: string;
  code: string;
  reason: string;
  errors: string[];
  scripts: { url: string; start: number }[];
  warnings: string[];
}

/** The settings in force for a tag, as the loader has worked them out. Times are in ms, and null is off. */
export interface TagSettings {
  size: { width: number; height: number } | null;
  isolate: string | null;
  fit: string | null;
  ready: string | null;
  timeout: number;
  settle: number;
}

/** One tag, or a fallback, in the loader's own description of a slot. */
interface TagDescription {
  html: string;
  template: HTMLTemplateElement | null;
  settings: TagSettings;
  matchesMedia: boolean;
  /** Its place in the slot's attempts, if it has been tried. */
  attempt: number | null;
  /** What it wrote is still in the slot. */
  isCurrent: boolean;
}

/** The part of the element's public interface that is read here. None of it is there without the loader. */
interface SlotElement extends HTMLElement {
  state?: string;
  code?: string;
  waitingFor?: string;
  report?: { attempts: Attempt[] };
  load?(): unknown;
  describe?(): {
    settings: TagSettings;
    headTemplate: HTMLTemplateElement | null;
    tags: TagDescription[];
    fallback: TagDescription | null;
  };
}

export interface LiveTag extends Omit<TagDescription, 'template'> {
  /** The text and the addresses in its template, by which that is found in the page's source. */
  signature?: string;
}

/** A slot in the page as it is. */
export interface LiveSlot {
  id: number;
  name: string;
  /** Undefined when the loader has not defined the element. */
  state?: string;
  /** What a pending slot waits for. */
  waiting: { code: string; text: string };
  attempts: Attempt[];
  tags: LiveTag[];
  fallback?: LiveTag;
  /** Those of the last tag that was tried, or else the slot's own. Undefined when no loader can describe the slot. */
  settings?: TagSettings;
  isFromHead: boolean;
  /** It has no box of its own. */
  isContents: boolean;
  height: number;
}

export type SlotReader = ReturnType<typeof createSlotReader>;

export function createSlotReader(locator: Locator) {
  const WAITS_THAT_TIME_DOES_NOT_END = ['consent', 'load-call', 'other-slots'];
  const started = new WeakSet<Element>();

  function elements(): SlotElement[] {
    // The loader's own list has those in shadow trees. It gives each template in the head a slot too.
    const known = Reflect.get(window, 'DeferredSlots')?.slots as Iterable<SlotElement> | undefined;
    const selector = known ? 'deferred-slot' : 'deferred-slot, template[data-deferred-slot]';
    return [...new Set([...document.querySelectorAll<SlotElement>(selector), ...(known ?? [])])];
  }

  function signature(node: Node): string {
    const own = node.nodeType === Node.TEXT_NODE ? node.nodeValue : (node as Element).getAttribute?.('src');
    return (own ?? '') + [...node.childNodes].map(signature).join('');
  }

  const describeTag = ({ template, ...tag }: TagDescription): LiveTag => ({
    ...tag,
    signature: template ? signature(template.content) : undefined,
  });

  function describe(slot: SlotElement): LiveSlot {
    const { tags = [], fallback, settings, headTemplate } = slot.describe?.() ?? {};
    return {
      id: locator.numberOf(slot),
      name: slot.getAttribute('name') || slot.id,
      state: slot.state,
      waiting: { code: slot.code ?? '', text: slot.waitingFor ?? '' },
      attempts: slot.report?.attempts ?? [],
      tags: tags.map(describeTag),
      fallback: fallback ? describeTag(fallback) : undefined,
      settings: tags.findLast(({ attempt }) => attempt !== null)?.settings ?? settings,
      isFromHead: Boolean(headTemplate),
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

    /** The slots that will still come to an outcome by themselves. */
    unsettled: () =>
      elements().filter(
        ({ state, code }) =>
          state === 'loading' || (state === 'pending' && code && !WAITS_THAT_TIME_DOES_NOT_END.includes(code)),
      ),
  };
}

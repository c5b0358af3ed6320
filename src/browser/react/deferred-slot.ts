import {
  createElement,
  forwardRef,
  type HTMLAttributes,
  type ReactNode,
  useImperativeHandle,
  useRef,
  useState,
} from 'react';
import { isSettingName } from '../../attributes/attributes.js';
import { attributeNameOf, type SlotOptions, textOf } from '../../attributes/options.js';
import { reservationFor } from '../../attributes/reservation.js';
import type { DeferredSlot as SlotElement } from '../slot/deferred-slot.js';
import { useCommitEffect } from './use-commit-effect.js';
import { useIsServerHtml } from './use-is-server-html.js';
import { type SlotHandlers, useSlotEvents } from './use-slot-events.js';

type ElementProps = Omit<HTMLAttributes<SlotElement>, keyof SlotOptions | 'dangerouslySetInnerHTML'>;

export interface DeferredSlotProps extends SlotOptions, SlotHandlers, ElementProps {
  /** The ad tag, as the network gave it. A new one runs the slot again. */
  tag: string;
  /** Names the slot in reports, scopes and `after`. */
  name?: string;
  /** Shown until the ad shows. */
  placeholder?: ReactNode;
  /** Shown if there is no ad. */
  fallback?: ReactNode;
  /** The page's nonce, for the box's styles in a server's HTML. The tag gets its nonce from `configure`. */
  nonce?: string;
}

/** Settings become the text of their attributes, which React 18 and 19 both pass on. Other props stay as they are. */
function attributesOf(props: object): Record<string, unknown> {
  const attributes: Record<string, unknown> = {};
  for (const [prop, value] of Object.entries(props)) {
    const name = attributeNameOf(prop);
    if (isSettingName(name)) attributes[name] = value == null ? undefined : textOf(value);
    // React 18 would write `className` on a custom element as it is spelt.
    else attributes[prop === 'className' ? 'class' : prop] = value;
  }
  return attributes;
}

/** The rules that give the slot its box in a server's HTML, until the element is defined. */
function rulesFor(options: SlotOptions) {
  try {
    const reservation = reservationFor(options, [{}], { hasNonce: true });
    return reservation.by === 'sheets' ? reservation : undefined;
  } catch {
    // An error would take the page down for one bad value. The element warns of it, and uses the default.
    return undefined;
  }
}

const part = (slot: string, content: ReactNode) => (content ? createElement('span', { slot }, content) : null);

/** Runs an ad tag in a `<deferred-slot>`, which its ref gives. */
export const DeferredSlot = forwardRef<SlotElement, DeferredSlotProps>(function DeferredSlot(props, ref) {
  const { tag, placeholder, fallback, nonce, children, ...others } = props;
  const { onSlotStart, onSlotSettle, onSlotViewable, onSlotEnd, ...options } = others;
  const slot = useRef<SlotElement>(null);
  const [hasTag, setHasTag] = useState(false);
  const isServerHtml = useIsServerHtml();

  useSlotEvents(slot, { onSlotStart, onSlotSettle, onSlotViewable, onSlotEnd });
  // As a prop, a server would write the tag into an attribute, where it does not run.
  useCommitEffect(() => {
    slot.current!.tag = tag;
    setHasTag(true);
  }, [tag]);
  useImperativeHandle(ref, () => slot.current!, []);

  // A slot that is made in the browser keeps its own box, and the nonce of a later route would not be the page's.
  const rules = isServerHtml && !hasTag ? rulesFor(options) : undefined;
  return createElement(
    'deferred-slot',
    {
      // The element may be at work long before React hydrates it, and with no tag it would end as `empty`.
      ...attributesOf(hasTag ? options : { ...options, when: 'manual' }),
      'data-box': rules?.key,
      ref: slot,
      // By then, too, the element has set its own `state` attribute.
      suppressHydrationWarning: true,
    },
    rules?.sheets.map(({ media, css }, index) =>
      createElement('style', {
        key: index,
        media: media ?? undefined,
        nonce,
        dangerouslySetInnerHTML: { __html: css },
        // A browser empties the `nonce` attribute, which React would take for a mismatch.
        suppressHydrationWarning: true,
      }),
    ),
    part('placeholder', placeholder),
    // Until the element is defined, nothing would hide the fallback.
    part('fallback', hasTag && fallback),
    children,
  );
});

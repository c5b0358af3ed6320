import { type DefaultTreeAdapterTypes as Tree, parse } from 'parse5';
import { HEAD_TEMPLATE_MARK } from '../../../attributes/attributes.js';
import { decode } from '../../migrate/encoding.js';
import type { LiveTag } from '../in-page/slots.js';

/** A template as the server sent it. Whether it holds a tag, and in which form, is for the loader to say. */
export interface SourceTemplate {
  /** Whether the loader's tag comes from this template. */
  holds(tag: LiveTag): boolean;
  /** That tag as it stands in the source. */
  markupOf(tag: LiveTag): string;
}

/** A slot as the server sent it. Markup and offsets are in `decode`'s text, which gives the same bytes back. */
export interface SourceSlot {
  /** Its place among the slots of the source. */
  index: number;
  start: number;
  end: number;
  line: number;
  isFromHead: boolean;
  templates: SourceTemplate[];
  /** The fallback, where that is plain elements and not a template. */
  plainFallback?: string;
}

export interface PageSource {
  text: string;
  encode(text: string): Buffer;
  slots: SourceSlot[];
}

const isElement = (node: Tree.Node): node is Tree.Element => 'tagName' in node;
const attribute = (element: Tree.Element, wanted: string) => element.attrs.find(({ name }) => name === wanted)?.value;
const contentOf = (template: Tree.Element) => (template as Tree.Template).content;
const isTemplate = ({ tagName }: Tree.Element) => tagName === 'template';
const isHeadSlot = (element: Tree.Element) => isTemplate(element) && attribute(element, HEAD_TEMPLATE_MARK) != null;
const isSlot = (element: Tree.Element) => element.tagName === 'deferred-slot' || isHeadSlot(element);

// Characters outside ASCII are left out, in case Node and the browser map a rare one differently.
const plain = (text: string) => text.replace(/[^!-~]/g, '');

/** The wanted elements in the order of the page, without what is inside them. */
function findIn(root: Tree.ParentNode, isWanted: (element: Tree.Element) => boolean): Tree.Element[] {
  const found = [];
  const waiting = root.childNodes.toReversed();
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (!isElement(node)) continue;
    if (isWanted(node)) found.push(node);
    else for (const child of node.childNodes.toReversed()) waiting.push(child);
  }
  return found;
}

/** Each slot with its templates. A content filter may have ended the slot early, so those that follow it count too. */
function slotsIn(text: string): { slot: Tree.Element; templates: Tree.Element[] }[] {
  const slots = [];
  for (const element of findIn(
    parse(text, { sourceCodeLocationInfo: true }),
    (one) => isSlot(one) || isTemplate(one),
  )) {
    if (!isSlot(element)) slots.at(-1)?.templates.push(element);
    else slots.push({ slot: element, templates: isHeadSlot(element) ? [element] : findIn(element, isTemplate) });
  }
  return slots;
}

function signatureOf(node: Tree.Node): string {
  if (node.nodeName === '#text') return (node as Tree.TextNode).value;
  const own = isElement(node) ? attribute(node, 'src') : undefined;
  return (own ?? '') + ('childNodes' in node ? node.childNodes.map(signatureOf).join('') : '');
}

function inside({ sourceCodeLocation: place }: Tree.Element, text: string): string {
  return text.slice(place!.startTag!.endOffset, place!.endTag?.startOffset ?? place!.endOffset);
}

/** `asRead` is the same template in the encoding that the browser used. */
function readTemplate(template: Tree.Element, asRead: Tree.Element, text: string): SourceTemplate {
  const rawParts = (element: Tree.Element) => findIn(contentOf(element), ({ tagName }) => tagName === 'xmp');
  const signature = plain(signatureOf(contentOf(asRead)));
  const rawText = plain(rawParts(asRead).map(signatureOf).join(''));
  return {
    holds: (tag) => tag.signature !== undefined && plain(tag.signature) === signature,
    markupOf({ html }) {
      const isRaw = rawParts(template).length > 0 && plain(html) === rawText;
      return (isRaw ? rawParts(template) : [template]).map((part) => inside(part, text)).join('');
    },
  };
}

function plainFallbackOf(slot: Tree.Element, text: string): string | undefined {
  const parts = findIn(slot, (element) => attribute(element, 'slot') === 'fallback').filter((one) => !isTemplate(one));
  const html = parts.map(({ sourceCodeLocation: place }) => text.slice(place!.startOffset, place!.endOffset));
  return html.join('') || undefined;
}

/** Finds the slots in a page's bytes. `characterSet` is the one in which the browser read them. */
export function readSource(bytes: Buffer, characterSet: string): PageSource {
  const { text, encode } = decode(bytes);
  const asRead = slotsIn(new TextDecoder(characterSet).decode(bytes));
  const slots = slotsIn(text).map(({ slot, templates }, index): SourceSlot => {
    const { startOffset: start, endOffset: end, startLine: line } = slot.sourceCodeLocation!;
    return {
      index,
      start,
      end,
      line,
      isFromHead: isHeadSlot(slot),
      templates: templates.map((template, at) =>
        readTemplate(template, asRead[index]?.templates[at] ?? template, text),
      ),
      plainFallback: plainFallbackOf(slot, text),
    };
  });
  return { text, encode, slots };
}

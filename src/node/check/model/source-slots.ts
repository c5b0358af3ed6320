import { type DefaultTreeAdapterTypes as Tree, parse } from 'parse5';
import { decode } from '../../migrate/encoding.js';

/** A slot as the server sent it. Markup and offsets are in `decode`'s text, which gives the same bytes back. */
export interface SourceSlot {
  start: number;
  end: number;
  line: number;
  tags: string[];
  fallback?: { html: string; isTemplate: boolean };
  /** As `LiveSlot` has it, for all its tags. */
  signature: string;
}

export interface PageSource {
  text: string;
  encode(text: string): Buffer;
  slots: SourceSlot[];
}

const isElement = (node: Tree.Node): node is Tree.Element => 'tagName' in node;
const attribute = (element: Tree.Element, wanted: string) => element.attrs.find(({ name }) => name === wanted)?.value;
const contentOf = (template: Tree.Element) => (template as Tree.Template).content;
const tagsOf = (slot: Tree.Element) =>
  slot.childNodes.filter(isElement).filter((child) => child.tagName === 'template' && !attribute(child, 'slot'));

function slotsIn(text: string): Tree.Element[] {
  const slots = [];
  const waiting: Tree.ChildNode[] = parse(text, { sourceCodeLocationInfo: true }).childNodes.toReversed();
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (!isElement(node)) continue;
    if (node.tagName === 'deferred-slot') slots.push(node);
    else for (const child of node.childNodes.toReversed()) waiting.push(child);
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

function markupOf(template: Tree.Element, text: string): string {
  const parts = contentOf(template).childNodes.filter(
    (node) => isElement(node) || (node.nodeName === '#text' && signatureOf(node).trim()),
  );
  const isRaw = parts.every(({ nodeName }) => nodeName === 'xmp');
  return (isRaw ? parts.filter(isElement) : [template]).map((part) => inside(part, text)).join('');
}

function fallbackOf(slot: Tree.Element, text: string): SourceSlot['fallback'] {
  const fallbacks = slot.childNodes.filter(isElement).filter((child) => attribute(child, 'slot') === 'fallback');
  const template = fallbacks.find(({ tagName }) => tagName === 'template');
  if (template) return { html: markupOf(template, text), isTemplate: true };
  const html = fallbacks.map(({ sourceCodeLocation: place }) => text.slice(place!.startOffset, place!.endOffset));
  return html.length ? { html: html.join(''), isTemplate: false } : undefined;
}

/** Finds the slots in a page's bytes. `characterSet` is the one in which the browser read them. */
export function readSource(bytes: Buffer, characterSet: string): PageSource {
  const { text, encode } = decode(bytes);
  const asRead = slotsIn(new TextDecoder(characterSet).decode(bytes));
  const slots = slotsIn(text).map((slot, index): SourceSlot => {
    const { startOffset: start, endOffset: end, startLine: line } = slot.sourceCodeLocation!;
    return {
      start,
      end,
      line,
      tags: tagsOf(slot).map((template) => markupOf(template, text)),
      fallback: fallbackOf(slot, text),
      signature: tagsOf(asRead[index] ?? slot)
        .map((template) => signatureOf(contentOf(template)))
        .join(''),
    };
  });
  return { text, encode, slots };
}

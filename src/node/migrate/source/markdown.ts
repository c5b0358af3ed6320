import { type Range, rangeOf } from './ranges.js';

export interface MarkdownBlocks {
  /** Fenced and indented code, code spans and escaped tags. */
  samples: Range[];
  /** Raw HTML that a block-level tag opens, and that lasts until a blank line. */
  htmlBlocks: Range[];
}

const LINE = /[^\r\n]*(?:\r\n?|\n|$)/g;
const FENCE = /^[\s>]*(?:(?:[-*+]|\d+[.)])\s+)?(`{3,}(?=[^`]*$)|~{3,})/;
const INDENTED = /^(?:(?: {0,4}>)+ )?(?: {4}| {0,3}\t)/;
const BLOCK_TAG =
  /^ {0,3}<\/?(?:article|aside|blockquote|body|center|details|div|figure|footer|form|h[1-6]|header|html|iframe|li|link|main|nav|ol|p|section|table|tbody|td|th|tr|ul)(?=[\s>/])/i;
const RAW_TAG = /^ {0,3}<(?:(script|pre|style|textarea)(?=[\s>])|!--)/i;

/** A code span ends at the next run of as many backticks. */
function inlineSamples(paragraph: string, offset: number): Range[] {
  const marks = [...paragraph.matchAll(/`+|\\<\w+/g)];
  const nextOfLength = new Map<number, number>();
  const closers = new Map<number, number | undefined>();
  for (let index = marks.length - 1; index >= 0; index--) {
    const [mark] = marks[index]!;
    closers.set(index, mark.startsWith('`') ? nextOfLength.get(mark.length) : index);
    if (mark.startsWith('`')) nextOfLength.set(mark.length, index);
  }

  const samples: Range[] = [];
  for (let index = 0; index < marks.length; index++) {
    const closer = closers.get(index);
    if (closer === undefined) continue;
    samples.push({ start: offset + marks[index]!.index, end: offset + rangeOf(marks[closer]!).end });
    index = closer;
  }
  return samples;
}

/** Follows CommonMark's blocks as far as is needed to tell a tag from a sample of one. */
export function readMarkdown(source: string): MarkdownBlocks {
  const lines = [...source.matchAll(LINE)];
  const samples: Range[] = [];
  const htmlBlocks: Range[] = [];
  const isBlank = (line: string) => !/[^ \t\r\n]/.test(line);

  /** The first line from `from` on that passes, or else the file's last. */
  function findLine(from: number, passes: (line: string) => boolean): number {
    let index = Math.min(from, lines.length - 1);
    while (index < lines.length - 1 && !passes(lines[index]![0])) index += 1;
    return index;
  }

  /** Notes the block that starts on line `first`, and gives its last line. */
  function readBlock(first: number): number {
    const { 0: line, index: start } = lines[first]!;
    const through = (last: number): Range => ({ start, end: rangeOf(lines[last]!).end });
    const fence = FENCE.exec(line)?.[1];
    const raw = RAW_TAG.exec(line);
    if (isBlank(line)) return first;
    if (raw)
      return findLine(first, (next) => next.toLowerCase().includes(raw[1] ? `</${raw[1].toLowerCase()}` : '-->'));

    if (fence) {
      const closes = (next: string) =>
        FENCE.exec(next)?.[1]!.startsWith(fence) === true && /[`~]$/.test(next.trimEnd());
      const last = findLine(first + 1, closes);
      samples.push(through(last));
      return last;
    }
    if (INDENTED.test(line)) {
      samples.push(through(first));
      return first;
    }
    if (BLOCK_TAG.test(line)) {
      const last = findLine(first, isBlank);
      htmlBlocks.push(through(last));
      return last;
    }
    const startsBlock = (next: string) => isBlank(next) || [FENCE, RAW_TAG, BLOCK_TAG].some((kind) => kind.test(next));
    const last = Math.max(first, findLine(first + 1, startsBlock) - 1);
    for (const sample of inlineSamples(source.slice(start, through(last).end), start)) samples.push(sample);
    return last;
  }

  let next = 0;
  while (next < lines.length) next = readBlock(next) + 1;
  return { samples, htmlBlocks };
}

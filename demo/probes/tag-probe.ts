// Runs first in each frame of "Paste your tag", and tells the lab what the tag has built and requested.
import type { SlotSettleEvent } from '../../src/browser/slot/events.js';

const { root, finishesOn } = document.currentScript!.dataset as { root: string; finishesOn: string };
const labOrigin = new URL((document.currentScript as HTMLScriptElement).src).origin;
const errors: string[] = [];
let finished = false;

function outline(node: Node, indent = ''): string[] {
  if (node instanceof Text) {
    const text = node.data.trim().replace(/\s+/g, ' ');
    return text ? [indent + text] : [];
  }
  if (!(node instanceof Element)) return [];
  const attributes = [...node.attributes].map(({ name, value }) => ` ${name}="${value}"`).sort();
  return [
    `${indent}<${node.localName}${attributes.join('')}>`,
    ...[...node.childNodes].flatMap((child) => outline(child, `${indent}  `)),
  ];
}

function report(): void {
  const tree = [...(document.querySelector(root)?.childNodes ?? [])].flatMap((node) => outline(node));
  const urls = performance
    .getEntriesByType('resource')
    .map(({ name }) => name)
    .filter((url) => !url.startsWith(`${labOrigin}/`));
  const lines = [
    ...tree,
    ...urls.sort().map((url) => `request: ${url}`),
    ...errors.map((message) => `error: ${message}`),
  ];
  parent.postMessage({ finished, text: lines.join('\n') }, labOrigin);
}

addEventListener('error', ({ message }) => errors.push(message));
addEventListener(finishesOn, (event) => {
  finished = (event as Partial<SlotSettleEvent>).detail?.state !== 'timeout';
});
setInterval(report, 250);

import { readFileSync } from 'node:fs';
import type { Ad } from './article-ads.js';
import type { Layout } from './layouts.js';

// In the page itself, because Chromium counts the arrival of a frame's linked stylesheet as a layout shift.
const STYLES = ['../theme.css', 'article.css']
  .map((file) => readFileSync(new URL(file, import.meta.url), 'utf8'))
  .join('');

const PARAGRAPHS = [
  'Twice a day the sea walks out and leaves a map of itself behind.',
  'A rock pool looks still, but it is one of the hardest places to live on the coast. Within a few hours the water can warm, turn saltier in the sun, or be freshened by a shower of rain.',
  'Life on the shore sorts itself into bands. Lichens hold the splash zone, barnacles and limpets take the middle, and kelp shows only at the lowest tides.',
  'Limpets graze while the water covers them. As it falls, each returns to its own scar in the rock, where its shell fits closely enough to keep the damp in.',
  'The red blobs under the ledges are anemones with their tentacles drawn in. Find one below the surface and it will be open, fishing for whatever drifts past.',
  'The best days come just after a new or full moon, when the sun and moon pull in line and the tide goes furthest out. Arrive an hour before low water and follow it down.',
  'Keep your shadow off the pool, and wait. After a minute the shells begin to walk, and what looked like sand turns out to be a shrimp.',
  'If you lift a stone, put it back as it lay. What lives on top cannot survive underneath, and what lives underneath will dry out in the light.',
];
const LAST_PARAGRAPH =
  'Leave while the way back is still dry. The tide returns faster than it seems to, and by evening the map will have been drawn again.';

interface Article {
  layout: Layout;
  ads: Ad[];
  /** How long the hero image takes to come, in ms. With 0 there is none. */
  heroDelay?: number;
  /** Trusted markup. */
  head?: string;
  /** The addresses of pictures. The first stands under the title, and the others between the paragraphs. */
  pictures?: string[];
}

const hero = (delay: number) =>
  `<img class="hero" src="/hero.svg?hero=${delay}" width="1200" height="300" alt="A shore at low tide">`;

const picture = (src?: string) =>
  src ? `<img class="hero" src="${src}" style="aspect-ratio:3/2" alt="A rock pool">` : '';

/** The same article with its ads placed by `layout`: one after each paragraph, and any more at its end. */
export function renderArticle({ layout, ads, heroDelay = 0, head = '', pictures = [] }: Article): string {
  const slots = ads.map((ad) => layout.slot(ad));
  const body = PARAGRAPHS.map((text, index) => `<p>${text}</p>\n${slots[index] ?? ''}${picture(pictures[index + 1])}`);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>What the tide leaves behind</title>
<link rel="icon" href="data:,">
${head}
<style>${STYLES}</style>
<main>
<p class="section">Field notes</p>
<h1>What the tide leaves behind</h1>
${heroDelay ? hero(heroDelay) : picture(pictures[0])}
${body.join('\n')}
<p id="last-paragraph">${LAST_PARAGRAPH}</p>
${slots.slice(PARAGRAPHS.length).join('\n')}
</main>
${layout.footer?.(ads) ?? ''}`;
}

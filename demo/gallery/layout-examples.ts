import { type Example, indent, slot, template } from './example.js';

/** Puts a tag in the page: as it is, or in a slot. */
type Place = (tag: string) => string;

interface LayoutExample extends Omit<Example, 'markup' | 'inlineMarkup'> {
  page(place: Place): string;
  /** Of its slots, if not `layout="contents"`. */
  attributes?: string;
}

const TEXT =
  'Limpets graze while the water covers them. As it falls, each returns to its own scar in the rock, where its shell fits closely enough to keep the damp in.';

const writes = (html: string) => `<script>document.write('${html}')</script>`;
const ad = (style: string) => writes(`<div class="ad" style="${style}">Ad</div>`);
const badge = (label: string) => writes(`<span class="ad badge">${label}</span>`);

const element = (name: string, attributes: string, ...children: string[]) =>
  `<${[name, attributes].join(' ').trim()}>\n${indent(children.join('\n'))}\n</${name}>`;
const paragraph = (text: string) => element('p', '', text);
const column = (style: string, ...children: string[]) => element('div', `class="column" style="${style}"`, ...children);

const LAYOUTS: LayoutExample[] = [
  {
    id: 'float',
    title: 'Float',
    about: 'With layout="contents" the slot makes no box, so the text wraps round the ad.',
    page: (place) => `${place(ad('float: right; width: 120px; height: 90px; margin: 8px'))}\n${paragraph(TEXT)}`,
  },
  {
    id: 'sentence',
    title: 'In a sentence',
    about: 'A counter stays in its line.',
    page: (place) => element('p', '', 'This page has had', place(writes('<b class="ad">1,234</b>')), 'visitors.'),
  },
  {
    id: 'badges',
    title: 'Row of badges',
    about: 'Three tags from three services stand in one row.',
    page: (place) => element('p', '', ...['Stats', 'Ring', 'Top 100'].map((label) => place(badge(label)))),
  },
  {
    id: 'flex',
    title: 'Flex item',
    about: 'The ad itself is the item, so it takes its share of the row and stretches with it.',
    page: (place) => column('display: flex; gap: 10px', `<p style="flex: 2">${TEXT}</p>`, place(ad('flex: 1'))),
  },
  {
    id: 'grid',
    title: 'Grid item',
    about: 'The ad spans both columns of the page’s grid.',
    page: (place) =>
      column(
        'display: grid; grid-template-columns: 1fr 1fr',
        '<p>Limpets</p><p>Anemones</p>',
        place(ad('grid-column: span 2; height: 60px')),
        '<p>Barnacles</p><p>Kelp</p>',
      ),
  },
  {
    id: 'sticky',
    title: 'Sticky',
    about: 'Scroll down: the ad sticks for the length of the page’s column.',
    page: (place) => column('height: 200vh', place(ad('position: sticky; top: 0; height: 60px')), paragraph(TEXT)),
  },
  {
    id: 'percentage',
    title: 'Percentage size',
    about: 'Percentages are of the page’s own box.',
    page: (place) => column('height: 120px', place(ad('width: 50%; height: 100%'))),
  },
  {
    id: 'margins',
    title: 'Margins',
    about: 'The ad’s margins collapse with those of the paragraphs.',
    page: (place) => ['<p>Before.</p>', place(ad('height: 60px; margin: 24px 0')), '<p>After.</p>'].join('\n'),
  },
  {
    id: 'measure',
    title: 'Measuring the parent',
    about: 'A tag that asks how wide its parent is gets the width of the page’s own element.',
    page: (place) =>
      column(
        'width: 80%',
        place(`<script>
  var width = document.currentScript.parentNode.clientWidth;
  document.write('<div class="ad" style="width: ' + width + 'px">' + width + ' px</div>');
</script>`),
      ),
  },
  {
    id: 'quirks',
    title: 'No doctype',
    about: 'This page is in quirks mode. An ordinary slot, with a box, is as tall as its ad.',
    page: (place) => `${element('center', '', place(ad('width: 234px; height: 60px')))}\n${paragraph(TEXT)}`,
    attributes: 'size="234x60"',
    quirksMode: true,
  },
];

/** Pages whose layout depends on where the tag's output stands, each with its twin that has the tags inline. */
export const LAYOUT_EXAMPLES: Example[] = LAYOUTS.map(({ page, attributes = 'layout="contents"', ...example }) => ({
  ...example,
  markup: page((tag) => slot(attributes, template(tag))),
  inlineMarkup: page((tag) => tag),
}));

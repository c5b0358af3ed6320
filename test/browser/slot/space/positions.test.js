import { expect } from '@open-wc/testing';
import { LOADER, raw, script, slot, write } from '../../../support/markup.js';
import { openPage } from '../../../support/open-page.js';

const DOCTYPES = {
  standards: '<!doctype html>',
  'almost standards':
    '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Transitional//EN" "http://www.w3.org/TR/xhtml1/DTD/xhtml1-transitional.dtd">',
  quirks: '',
};

const writes = (html) => script(write(html));
const banner = (style = '') => writes(`<div class="ad" style="width:300px;height:60px;${style}">Buy</div>`);
const picture = (attributes = '') =>
  writes(`<a href="#"><img class="ad" src="{{ads}}/p.gif" width="88" height="31" ${attributes}></a>`);
const asWideAs = (measure) =>
  script(`var parent1 = document.currentScript.parentNode;
    document.write('<div class="ad" style="width:' + ${measure} / 2 + 'px">Buy</div>')`);
const PROSE = 'Some words of the article. '.repeat(20);
const NEXT = '<div class="mark">next</div>';
const NESTED =
  '<div style="width:700px;padding:7px"><div style="width:400px;height:80px;padding:9px;border:3px solid">@</div></div>';

/** Each layout is the page around the tag, which stands at the `@`, and the tag. */
const WITHOUT_A_BOX = {
  'in <center>': ['<center>@</center>', banner()],
  'aligned right': ['<div align="right">@</div>', banner()],
  'with margins that collapse': ['<p style="margin:30px">a</p>@<p class="mark">b</p>', banner('margin:25px 0')],
  'floated, with text round it': [`@${PROSE}<b class="mark">end</b>`, banner('float:left')],
  'aligned by attribute': [`<p>@${PROSE}<b class="mark">end</b></p>`, picture('align="right"')],
  'in a sentence': ['<p>You are visitor @, <b class="mark">welcome</b></p>', writes('<b class="ad">42</b>')],
  'as bare text in a word': ['<p>No.@<b class="mark">th</b></p>', writes('42')],
  'in a row of badges': ['<input size="3"> @ <input class="mark" size="3">', picture()],
  'aligned vertically': ['<p>a @ <b class="mark">b</b></p>', picture('style="vertical-align:middle"')],
  'alone in a cell': ['<table><tr><td>@</td><td class="mark">a</td></tr></table>', picture()],
  'as flex items': [`<div style="display:flex;gap:9px">@${NEXT}</div>`, banner('flex:1') + banner('order:1')],
  'in nested flex': [
    `<div style="display:flex"><div style="display:flex;flex:1;flex-direction:column;align-items:end;gap:5px">@</div>${NEXT}</div>`,
    banner(),
  ],
  'as a grid item': [
    `<div style="display:grid;grid-template-columns:repeat(3,1fr);gap:9px">@${NEXT}</div>`,
    banner('width:auto;grid-column:span 2'),
  ],
  'as list items': ['<ol><li>a</li>@<li class="mark">b</li></ol>', writes('<li class="ad">Buy</li><li>More</li>')],
  'in a list item': ['<ul style="list-style-position:inside"><li>@</li></ul>', writes('<b class="ad">Buy</b>')],
  'sized in percentages': ['<div style="width:500px;height:120px">@</div>', banner('width:50%;height:50%')],
  sticky: [
    '<div style="height:99px;overflow:auto"><div style="height:400px">@</div></div>',
    banner('position:sticky;top:20px'),
  ],
  'positioned in its parent': [
    '<div style="position:relative;height:99px">@</div>',
    banner('position:absolute;right:0'),
  ],
  'right to left': ['<div dir="rtl">@</div>', banner()],
  'measuring clientWidth': [NESTED, asWideAs('parent1.clientWidth')],
  'measuring offsetWidth and offsetHeight': [NESTED, asWideAs('(parent1.offsetWidth + parent1.offsetHeight)')],
  'measuring a rectangle': [NESTED, asWideAs('parent1.getBoundingClientRect().right')],

  'measuring its grandparent': [NESTED, asWideAs('parent1.parentElement.offsetWidth')],
  'measuring with jQuery': [NESTED, asWideAs('jQuery(parent1).width()')],
};

const IN_A_BOX = {
  'in <center>': ['<center>@</center>', banner()],
  'with a size': ['<div>@</div>', banner(), 'size=300x60'],
  'as a picture': ['<div>@</div>', picture()],
  'in a column narrower than its size': ['<div style="width:200px">@</div>', banner('max-width:100%'), 'size=300x60'],
  'in a cell beside prose': [`<table><tr><td>@</td><td class="mark">${PROSE}</td></tr></table>`, banner()],
  'in a float': ['<div style="float:right">@</div><br clear="all">', banner(), 'size=300x60'],
  'in a flex item beside prose': [
    `<div style="display:flex"><div>@</div><div class="mark">${PROSE}</div></div>`,
    banner(),
    'size=300x60',
  ],
  'fitted, in <center>': ['<center>@</center>', banner(), 'size=300x60 fit=contain'],
  'fitted, aligned right': ['<div align="right">@</div>', banner(), 'size=300x60 fit=crop'],
  'fitted, aligned left against the direction': [
    '<div dir="rtl" align="left">@</div>',
    banner(),
    'size=300x60 fit=crop',
  ],
};

const jquery = await (await fetch('/node_modules/jquery3/dist/jquery.min.js')).text();

/** Lays all of `layouts` out on one page, and gives the place of each ad and of what is round it. */
async function positions(layouts, doctype, wrap, loader) {
  const sections = Object.values(layouts).map(
    ([around, tag, attributes]) =>
      `<section style="display:flow-root">${around.replace('@', () => wrap(tag, attributes))}${NEXT}</section>`,
  );
  const page = await openPage(sections.join(''), {
    doctype,
    loader,
    head: '<style>html { overflow-y: scroll }</style><script src="{{ads}}/jquery.js"></script>',
    files: { 'jquery.js': jquery },
  });
  const reports = await Promise.all(page.$$('deferred-slot').map(({ settled }) => settled));
  expect(reports.filter(({ state }) => state !== 'filled')).to.be.empty;
  await page.catchUp();
  const places = page.$$('section').map((section, index) => {
    const origin = section.getBoundingClientRect();
    const boxes = [...section.querySelectorAll('.ad,.mark')].map((element) => element.getBoundingClientRect());
    const figures = boxes.map(({ x, y, width, height }) => [x, y - origin.y, width, height].map(Math.round).join());
    return `${Object.keys(layouts)[index]}: ${figures.join(' ')}`;
  });
  await page.close();
  return places;
}

for (const [mode, doctype] of Object.entries(DOCTYPES)) {
  describe(`in ${mode} mode, ads and what is round them stand as inline`, () => {
    for (const [layout, layouts] of Object.entries({ contents: WITHOUT_A_BOX, box: IN_A_BOX })) {
      it(`with layout="${layout}"`, async () => {
        const inSlot = (tag, attributes = '') => slot(`layout=${layout} ${attributes}`, raw(tag));
        const inline = await positions(layouts, doctype, (tag) => tag, '');
        expect(await positions(layouts, doctype, inSlot, LOADER)).to.deep.equal(inline);
      });
    }
  });
}

import { expectSameAsInline } from '../../support/compare-with-inline.js';
import { external, script, write } from '../../support/markup.js';

const slow = (delay, body) => ({ delay, body });
const each = (make) => ['a', 'b', 'c'].map(make);
/** One file for each of three tags, which answer in the reverse order. */
const reversed = (make) => Object.fromEntries(each((zone, i) => [`${zone}.js`, slow(120 - 50 * i, make(zone))]));
const LIBRARY = { 'lib.js': slow(80, 'function show(zone) { document.write("ad " + zone) }'), 'own.js': '' };
const afterLibrary = (tag, files) => [[external('lib.js', '', 1), tag], { ...LIBRARY, ...files }];

/** Each case is a page's tags, their files, and its head. The tags inline give the expected result. */
const CALLS = {
  bare: afterLibrary(script('log("once"); show(1)')),
  'as a property of window': afterLibrary(script('window.show(1); window["show"](2)')),
  'under another name for the window': afterLibrary(script('(function (w) { if (w.show) w.show(1) })(window)')),
  'as a property of `this`': afterLibrary(script('this.show(1)')),
  'behind a guard': afterLibrary(script('if (typeof show != "undefined") show(1)')),
  'inside try': afterLibrary(script('try { show(1) } catch (error) {}')),
  'inside a function': afterLibrary(script('(function () { if (window.show) show(1) })()')),
  'after a write': afterLibrary(script(`${write('Advertisement')} show(1)`)),
  'ahead of a script from another host': afterLibrary(script(`${write('!')} show(1)`) + external('own.js', '', 2)),
  'inside a function, ahead of such a script': afterLibrary(
    script('(function () { show(1) })()') + external('own.js', '', 2),
  ),
  'or a read of its data, ahead of such a script': afterLibrary(
    script('document.write(ads.top)') + external('own.js', '', 2),
    { 'lib.js': slow(60, 'var ads = { top: 1 }') },
  ),
  'whose data comes a hop after another of its methods': [
    [external('lib.js') + script('Net.start()'), script('Net.show()')],
    {
      'lib.js': `var Net = { start() { ${write(external('data.js'))} }, show() { document.write(window.ads) } }`,
      'data.js': slow(350, 'ads = 1'),
    },
  ],
  'from a written script': afterLibrary(script(write(script(`${write('!')} show(1)`) + 'end'))),
  'through a function of the page': [
    ...afterLibrary(script('pageShow(1)')),
    script('function pageShow(n) { show(n) }'),
  ],
  'through a method of the page’s, to two libraries': [
    [external('lib.js', '', 1), external('zone.js', '', 2), script('site.ad()') + 'end'],
    { ...LIBRARY, 'zone.js': slow(200, 'var zone = 7') },
    script('window.site = (function () { var own = 1; return { ad() { show; show(zone + own) } } })()'),
  ],
  'from code in a string': afterLibrary(script('eval("show(1)")')),
  'from an external script': afterLibrary(external('unit.js', '', 1), { 'unit.js': 'show(1)' }),
  'from an external script, to a library that comes a hop later': afterLibrary(external('unit.js', '', 1), {
    'lib.js': write(external('core.js', '', 1)),
    'core.js': slow(20, LIBRARY['lib.js'].body),
    'unit.js': 'show(1)',
  }),
  'to a method that the page’s object gets': [
    ...afterLibrary(script('Net.show(1)'), { 'lib.js': slow(60, 'Net.show = function (n) { document.write(n) }') }),
    script('var Net = {}'),
  ],
  'to a constant': afterLibrary(script('Net.show(1)'), {
    'lib.js': slow(60, 'const Net = { show: (n) => document.write(n) }'),
  }),
  'whose data comes a hop after it': [
    [external('lib.js') + script('show("a")'), script('show("b")')],
    {
      'lib.js': `var ads = {}; function show(zone) { document.write(ads[zone]) } ${write(external('data.js'))}`,
      'data.js': slow(350, 'ads = { a: 1, b: 2 }'),
    },
  ],
};

const SHOWS_ZONE = (read) => ({
  'boot.js': write(external('show.js', '', 1)),
  'show.js': slow(40, `document.write(${read})`),
});

const STATE = {
  'a library that a flag loads once': [
    each(
      (zone) =>
        script(`if (!window.loading) { loading = true; ${write(external('lib.js'))} }`) + script(`show('${zone}')`),
    ),
    LIBRARY,
  ],
  'a library that a flag loads once, for written scripts': [
    each((zone) =>
      script(
        `if (!window.loading) { loading = true; ${write(external('lib.js'))} } ${write(script(`show('${zone}')`))}`,
      ),
    ),
    LIBRARY,
  ],
  'a library that is loaded if it is missing, for external scripts': [
    each((zone) => script(`window.show || ${write(external('lib.js'))}`) + external(`${zone}.js`)),
    { ...LIBRARY, ...reversed((zone) => `show('${zone}')`) },
  ],
  'an object that is changed in place and read hops later': [
    each((zone) => script(`window.cfg = window.cfg || {}; cfg.zone = '${zone}'`) + external(`boot.js?${zone}`)),
    SHOWS_ZONE('cfg.zone'),
  ],
  'an object of the page that is changed in place': [
    each((zone) => script(`cfg['zone'] = '${zone}'`) + external(`boot.js?${zone}`)),
    SHOWS_ZONE('cfg.zone'),
    script('var cfg = {}'),
  ],
  'a queue that is read hops later': [
    each((zone) => script(`(window.units = window.units || []).push('${zone}')`) + external(`boot.js?${zone}`)),
    SHOWS_ZONE('units.join()'),
  ],
  'a counter in external scripts': [
    each((zone) => external(`${zone}.js`)),
    reversed(() => 'window.tile = (window.tile || 0) + 1; document.write(tile)'),
  ],
  'a counter of the page, in set-up code for several hosts': [
    each((zone, i) => script('tile++') + external(`${zone}.js`, '', i)),
    reversed(() => 'document.write(tile)'),
    script('var tile = 0'),
  ],
  'a counter that comes after a script': [
    each((zone, i) => external(`${zone}.js`, '', i) + script('window.n = (window.n || 0) + 1; document.write(n)')),
    reversed(() => ''),
  ],
  'a counter that tests its own type': [
    each(
      (zone, i) =>
        external(`${zone}.js`, '', i) + script('var n = typeof n == "number" ? n + 1 : 1; document.write(n)'),
    ),
    reversed(() => ''),
  ],
  'an object that is merged into itself': [
    each(
      (zone) =>
        script(`window.cfg = Object.assign(window.cfg || {}, { zone: '${zone}' })`) + external(`boot.js?${zone}`),
    ),
    SHOWS_ZONE('cfg.zone'),
  ],
  'a setting that only a later tag sets': [
    [external('boot.js?a'), script('var colour = "red"; options = {}') + external('boot.js?b')],
    SHOWS_ZONE('window.colour + typeof options'),
  ],
  'a setting that two zones’ scripts set to the same value, and a third to another': [
    each((zone, i) => external(`zone${i}.js`)),
    {
      ...Object.fromEntries(
        [300, 300, 728].map((width, i) => [
          `zone${i}.js`,
          `var width = ${width}; ${write(external(`show.js?${i}`, '', 1))}`,
        ]),
      ),
      'show.js': slow(100, 'document.write(width)'),
    },
  ],
  'a value in a template literal and in a switch': [
    [
      script('var zone = 0') + external('boot.js') + script('zone = 1'),
      script('document.write(`${zone}`)'),
      script('switch (zone) { case 1: document.write("one") }'),
    ],
    SHOWS_ZONE('"ad"'),
  ],
  'a live list that is worked off': [
    each((zone, i) => `<ins class="todo"></ins>${external(`${zone}.js`, '', i)}`),
    Object.fromEntries(
      each((zone, i) => [
        `${zone}.js`,
        slow(
          30 + 70 * i,
          `var todo = document.getElementsByClassName('todo');
      for (var rounds = 0; todo.length && rounds < 9; rounds++) { todo[0].append('${zone}'); todo[0].className = '' } log(rounds)`,
        ),
      ]),
    ),
  ],
  'the browser’s own lists, with all their members': [
    each((zone, i) => `<ins class="unit" id="${zone}"></ins>${external(`${zone}.js`, '', i)}`),
    reversed(
      (zone) => `var list = document.getElementsByClassName('unit');
      log([HTMLCollection.prototype.item.call(list, 0).id, list.namedItem('${zone}').id, [].slice.call(list).pop().id, list instanceof HTMLCollection])`,
    ),
  ],
  'a setting on the document': [
    each((zone) => script(`document.zone = '${zone}'`) + external(`boot.js?${zone}`)),
    SHOWS_ZONE('document.zone'),
  ],
  'a setting of the page that a tag changes and puts back': [
    [
      script('var kept = theme; theme = "tag"; log(theme)') + external('boot.js') + script('theme = kept'),
      script('document.write(theme)'),
    ],
    SHOWS_ZONE('theme'),
    script('var theme = "page"'),
  ],
  'the last element of a class': [
    each((zone, i) => `<ins class="unit"></ins>${external(`${zone}.js`, '', i)}`),
    reversed(
      (zone) => `[document.getElementsByClassName('unit'), document.querySelectorAll('ins')].forEach(function (all) {
        all[all.length - 1].append('${zone}' + Array.from(all).length) })`,
    ),
  ],
  'an id that repeats': [
    each((zone, i) => `<div id="new"></div>${external(`${zone}.js`, '', i)}`),
    reversed((zone) => `var box = document.getElementById('new'); box.id = box.textContent = '${zone}'`),
  ],
};

const UNIT = '<ins class="unit"></ins>';
const DRAW_ALL = `function () { document.querySelectorAll('.unit').forEach(function (unit) { unit.append('ad') }) }`;
const SCANS_ONCE = `if (!window.scan) { window.scan = ${DRAW_ALL};
  if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', scan); else scan() }`;
const sharesListener = (zone) => `
  if (!window.handlers) { handlers = []; addEventListener('load', function () { handlers.forEach(function (run) { run() }) }) }
  handlers.push(function () { document.getElementById('${zone}').append('ad') })`;
const withSlowSecond = (tag) => [tag('a'), external('slow.js', '', 1) + tag('b')];
const SLOW = { 'slow.js': slow(300, '') };

const LIBRARIES = {
  ...Object.fromEntries(
    ['', 'async', 'defer'].map((kind) => [
      `scans the page once, from a ${kind || 'blocking'} script`,
      [
        withSlowSecond((zone) => UNIT + external(kind === 'defer' ? `scan.js?${zone}` : 'scan.js', kind)),
        { ...SLOW, 'scan.js': SCANS_ONCE },
      ],
    ]),
  ),
  'keeps a live list of the units': [
    withSlowSecond(() => UNIT + external('scan.js')),
    {
      ...SLOW,
      'scan.js': `if (!window.units) { units = document.getElementsByClassName('unit');
        onload = function () { for (var i = 0; i < units.length; i++) units[i].append('ad') } }`,
    },
  ],
  'binds one listener, from inline code': [
    withSlowSecond((zone) => `<p id="${zone}"></p>${script(sharesListener(zone))}`),
    SLOW,
  ],
  'binds one listener, from async scripts': [
    ['a', 'b'].map((zone) => `<p id="${zone}"></p>${external(`${zone}.js`, 'async')}`),
    { 'a.js': sharesListener('a'), 'b.js': slow(200, sharesListener('b')) },
  ],
};

for (const [title, cases] of [
  ['a call to what an earlier tag loads', CALLS],
  ['tags share, as inline,', STATE],
  ['a slower unit is served by a library that', LIBRARIES],
]) {
  describe(title, () => {
    for (const [name, [tags, files, head]] of Object.entries(cases))
      it(name, () => expectSameAsInline(tags, { files, head }));
  });
}

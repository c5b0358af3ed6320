import fc from 'fast-check';
import { expectSameAsInline } from '../../support/compare-with-inline.js';
import { external, script, write } from '../../support/markup.js';

/**
 * Each idiom makes the tag for one zone of a network. `net` is a name of the network's own, and `load(file, code)`
 * serves `code` from its host and returns the script element for it.
 */
const IDIOMS = {
  setting: ({ zone, load }) =>
    script(`var zone = ${zone}`) +
    load(`boot${zone}`, `log(zone); ${write(load(`ad${zone}`, 'document.write(zone)'))}`),

  library: ({ net, zone, isFirst, load }) =>
    (isFirst
      ? load(
          'lib',
          `function ${net}(z) { document.write(${net}Ads + z) } ${write(load('data', `var ${net}Ads = 'ad'`))}`,
        )
      : '') +
    script(
      [
        `${net}(${zone})`,
        `if (window.${net}) window.${net}(${zone})`,
        `${write('!')} try { ${net}(${zone}) } catch (e) {}`,
      ][zone % 3],
    ),

  guardedLibrary: ({ net, zone, load }) =>
    script(`if (typeof ${net} == 'undefined') ${write(load('lib', `function ${net}(z) { document.write(z) }`))}`) +
    script(`${net}(${zone})`),

  object: ({ net, zone, load }) =>
    script(`window.${net} = window.${net} || {}; ${net}.zone = ${zone}`) +
    load(`boot${zone}`, write(load(`ad${zone}`, `document.write(${net}.zone)`))),

  queue: ({ net, zone, load }) =>
    script(`(window.${net} = window.${net} || []).push(${zone})`) +
    load(`boot${zone}`, write(load(`ad${zone}`, `document.write(${net}.shift())`))),

  inlineCounter: ({ net, zone, load }) =>
    script(`window.${net} = (window.${net} || 0) + 1`) + load(`ad${zone}`, `document.write(${net})`),

  externalCounter: ({ net, zone, load }) =>
    load(`ad${zone}`, `window.${net} = (window.${net} || 0) + 1; document.write(${net})`),

  lastOfClass: ({ zone, load }) =>
    '<ins class="unit"></ins>' +
    load(`ad${zone}`, `var all = document.getElementsByClassName('unit'); all[all.length - 1].append(${zone})`),

  repeatedId: ({ zone, load }) =>
    '<div id="new"></div>' +
    load(`ad${zone}`, `(function (box) { box.id = box.textContent = 'z${zone}' })(document.getElementById('new'))`),

  jsonp: ({ zone, load }) =>
    `<p id="p${zone}"></p>` +
    script(`function got${zone}(text) { p${zone}.append(text) }`) +
    load(`answer${zone}`, `got${zone}('ad')`).replace('src', 'async src'),

  pagesList: ({ zone, load }) => script(`noteAd(${zone})`) + load(`ad${zone}`, 'document.write(notedAds.length)'),

  pagesStub: ({ net, zone, isFirst, load }) =>
    script(`${net}Queue.push(function () { served.push(${zone}) })`) +
    (isFirst
      ? load('lib', `${net}Queue.forEach(function (run) { run() }); ${net}Queue = { push: function (run) { run() } }`)
      : '') +
    load(`ad${zone}`, write('ad')),

  externalSetting: ({ zone, load }) =>
    load(`boot${zone}`, `var zoneId = ${zone}; ${write(load(`ad${zone}`, 'document.write(zoneId)'))}`),

  scanner: ({ net, load }) =>
    `<ins class="${net}"></ins>` +
    load(
      'scan',
      `if (!window.${net}) { ${net} = function () { document.querySelectorAll('.${net}').forEach(function (unit) { unit.append('ad') }) };
      addEventListener('load', ${net}) }`,
    ),
};

/** The page has a timer that never stops, a list that tags add to, stubs of libraries, and an inline ad above the slots. */
const LIVING_PAGE = script(`
  var ticks = 0, notedAds = [], served = [], net0Queue = [], net1Queue = [], zoneId = 99;
  function noteAd(zone) { notedAds = notedAds.concat(zone) }
  var pageState = (function () {
    var ownTicks = 0;
    setInterval(function () { ticks++; ownTicks++ }, 1);
    return function () {
      return JSON.stringify([ticks - ownTicks, notedAds, served.sort(), Array.isArray(net0Queue), Array.isArray(net1Queue)]);
    };
  })();`);
const INLINE_AD = script('var zone = 98; document.write("inline ad " + zone)');

const pages = fc.record({
  idioms: fc.array(fc.constantFrom(...Object.keys(IDIOMS)), { minLength: 2, maxLength: 2 }),
  networks: fc.array(fc.constantFrom(0, 0, 1), { minLength: 2, maxLength: 5 }),
  latencies: fc.array(fc.integer({ min: 0, max: 60 }), { minLength: 10, maxLength: 10 }),
});

function render({ idioms, networks, latencies }) {
  const files = {};
  const tags = networks.map((host, zone) => {
    const net = `net${host}`;
    function load(file, body) {
      files[`${net}-${file}.js`] ??= { body, delay: latencies[Object.keys(files).length % latencies.length] };
      return external(`${net}-${file}.js`, '', host);
    }
    return IDIOMS[idioms[host]]({ net, zone, load, isFirst: networks.indexOf(host) === zone });
  });
  return [
    tags,
    { files, head: LIVING_PAGE, above: INLINE_AD, stateOf: ({ pageState, warnings }) => [pageState(), ...warnings] },
  ];
}

it('generated pages of related tags give the tree, the requests and the page’s state that they give inline', async function () {
  this.timeout(120_000);
  const property = fc.asyncProperty(pages, (page) => expectSameAsInline(...render(page)));
  await fc.assert(property, { seed: 20_261_219, numRuns: 30, endOnFailure: true, includeErrorInReport: true });
});

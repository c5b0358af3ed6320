import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { AD, from, inline, itLeaves, itWraps, migrate, outline, page, SITE, STORY, writing } from './pages.js';

const TRACKER = from('https://stats.example.net/t.js');
const OTHER = from('https://other.example.org/box.js');
const zone = (name) => inline(`ad_zone = "${name}"`);
const writesAd = (query = '') => writing(from(`//ads.example.net/a.js?${query}`));
const inTable = (script) => `<table>${script}</table>`;

describe('migration wraps', () => {
  itWraps({
    'a blocking third-party script': `${STORY}«${AD}»`,
    'a tag in a table cell': `<table><tr><td>«${AD}»</table>`,
    'a tag in an element that the browser moves out of a table': `<table><tr><div>«${AD}»</div></table>`,
    'a tag with its noscript and its pair of comments': `«<!-- Begin Acme -->\n${zone('a')}\n${AD}\n<noscript><img src="p.gif"></noscript>\n<!-- End Acme -->»\n<!-- Sidebar -->`,
    'the box that a tag draws in': `«<div id="box7"></div>${from('//w.example.net/e.js?id=box7')}»`,
    'a tag, but not a box that the page looks for': `<div id="box7"></div>«${from('//w.example.net/e.js?id=box7')}»${STORY}${inline('document.getElementById("box7").hidden = true')}`,
    'a script that writes a frame': `«${inline(writing('<iframe src="//w.example.net/f"></iframe>'))}»`,
    'a write in a private object’s method': `«${inline(`(function () { var o = {}; o.go = function () { ${writesAd()} }; o.go() })()`)}»`,
    'a write through another name for the document': `«${inline(`(function (d) { d.write('<script src="//a.example.net/a.js"><\\/script>') })(document)`)}»`,
    'a tag, but not the page’s code or markers beside it': `${inline('document.querySelector("nav").hidden = true')}<!-- wp:html -->«${AD}»<!-- /wp:html -->`,
    'a tag, but not a call to the site’s own script': `${SITE}«${AD}»${inline('initMenu()')}`,
    'a tag, but not the queue of an async one': `${inline('(adsbygoogle = window.adsbygoogle || []).push({})')}«${AD}»`,
    'a tag, but not the page’s function before it': `${inline('function fold() {}')}«${AD}»<a onclick="fold()">x</a>`,
    'a tag, but not the data for a later script of the site': `${inline('var strings = { ok: "OK" }')}«${AD}»${SITE}`,
  });

  it('a tag that holds the raw form’s own end tag', () => {
    const { html } = migrate(page(inline(`${writesAd()}; end = "</xmp>"`)));
    assert.match(html, /end = "<\/xm<\/xmp><xmp>p>"/);
  });

  it('only the included hosts, less the excluded', () => {
    const [a, b, c] = ['a.example.net', 'b.example.net', 'notexample.net'].map((host) => from(`//${host}/x.js`));
    const { html } = migrate(page(a + b + c), { include: ['example.net'], exclude: ['b.example.net'] });
    assert.ok(outline(html).includes(`<body>«${a}»${b}${c}`));
  });

  it('no call to an excluded host’s script', () => {
    const source = page(inline('OA_show(1)'), from('//ads.example.net/spcjs.php'));
    assert.equal(migrate(source, { exclude: ['example.net'] }).html, source);
  });
});

describe('a script and the calls to it', () => {
  const ANALYTICS = inline(
    `var host = "https://ssl."; document.write(unescape("%3Cscript src='" + host + "counter.example/ga.js'%3E%3C/script%3E"))`,
  );
  const START = inline('try { var pageTracker = _gat._getTracker("UA-1") } catch (error) {}');
  const CHARTLY = from('//cdn.example.net/chartly.js');

  itWraps({
    'share a slot when the call keeps its result': [
      `«${TRACKER}${inline('var visit = _vt.tracker(1); visit.count()')}»`,
      SITE,
    ],
    'share a slot over several scripts': `«${ANALYTICS}${START}${inline('pageTracker._trackPageview()')}»«${OTHER}»`,
    'share a slot when the address is built at run time': `«${AD}»«${inline(`document.write('<script src="' + localStorage.server + '"><\\/script>')`)}${inline('_tracker.count()')}»`,
    'share a slot with the link around the call': [
      `«${CHARTLY}\n<a href="/x">${inline('Chartly.start(1)')}</a>»`,
      SITE,
    ],
    'share a slot when the call writes what the script has fetched': `«${TRACKER}${inline('document.write(cityName())')}»`,
    'share a slot when the call is a feed’s answer': [`«${OTHER}${from('//feeds.example.net/a?callback=list')}»`, SITE],
    'have a slot each where later calls draw other zones': `«${AD}${inline('OA_show(1)')}»<hr>«${inline('OA_show(2)')}»`,
    'have a slot each where a later call repeats the first': `«${AD}${inline('zz(1)')}»<hr>«${inline('zz(2)')}»`,
    'share a slot each time that a tag is repeated': `«${CHARTLY}${inline('Chartly.go(1)')}»<hr>«${CHARTLY}${inline('Chartly.go(2)')}»`,
  });

  itLeaves({
    'stay when content parts them': [TRACKER + STORY + inline('_vt.tracker(1).count()'), /_vt/, SITE],
    'stay when content parts them and the call is no ad’s': [
      CHARTLY + STORY + inline('Chartly.render(1)'),
      /uses Chartly/,
    ],
    'stay when the call is the answer of the site’s feed': [
      OTHER + inline('n = 5') + from('/feed?callback=list'),
      /uses list/,
      SITE,
    ],
    'stay when a directive parts them': [`${TRACKER}<?php if ($a): ?>${inline('_vt.count()')}`, /uses _vt/],
    'stay when the call may be the site’s own': [TRACKER + inline('zork(1)'), /may use its zork/, SITE],
    'stay when the call works on the page': [
      `${CHARTLY}<hr>${inline('new Chartly(document.querySelector("canvas"))')}`,
      /uses Chartly/,
    ],
    'stay when any of several scripts may define the name': [
      TRACKER + OTHER + STORY + inline('zork(1)'),
      /t\.js.*zork\n.*box\.js.*zork/,
    ],
    'stay when a load handler in the head is the caller': [
      `${CHARTLY}`,
      /uses Chartly/,
      inline('onload = function () { Chartly.go() }'),
    ],
    'stay when the script is a jQuery plugin': [
      `${from('//cdn.example.net/slick.js')}<i id=a>x</i>${inline('$("#a").slick()')}`,
      /slick/,
      SITE,
    ],
    'stay when one of the calls is in a table': [
      AD + inline('OA_show(1)') + inTable(inline('OA_show(2)')),
      /uses OA_show/,
    ],
  });
});

describe('a set-up', () => {
  const SETTINGS = from('https://static.example.net/zone-settings.js');
  const withFunction = (name) => inline(`z = "${name}"; function done(ad) { document.write(ad) }`);

  itWraps({
    'goes with each of two neighbours': `«${zone('a')}${AD}»«${zone('b')}${AD}»`,
    'goes along over a line break and a note': `«${zone('a')}<br>\n<!-- the tag -->${AD}»`,
    'goes along with the paragraphs that an editor has added': `«<p>${zone('a')}</p>\n<p>${AD}</p>»`,
    'goes along with the element around its script': `«${zone('a')}<center>${AD}</center>»`,
    'goes along when it holds a function': `«${withFunction('a')}${AD}»${STORY}«${withFunction('b')}${AD}»`,
    'goes along when it is a function that is run at once': `«${inline('(function (w) { w.adZone = 1 })(window)')}${AD}»`,
    'goes along when it changes an object in place': [
      `«${inline('o.z = 1')}${AD}»${STORY}«${inline('o.z = 2')}${AD}»`,
      inline('o = {}'),
    ],
    'goes along when it is a call': `«${inline('Ads.setZone(1)')}${AD}»`,
    'goes along when it calls an unknown function': `«${AD}»${STORY}«${inline('var zone = pageSection()')}${OTHER}»`,
    'goes along when it holds a template’s values': `«${inline('z = <?= $z ?>; k = "{{ k }}"')}${AD}»${SITE}`,
    'goes along when it is a settings file': `«${SETTINGS}${AD}»`,
    'goes along when it is a library': `«${from('//one.example/lib.js')}${AD}»`,
    'goes along when it is the site’s settings file': `«${from('/ad-config.js')}${AD}»${SITE}`,
    'goes along when each tag has another file before it': `«${from('/a.js')}${AD}»${STORY}«${from('/b.js')}${AD}»`,
    'is waited for when it is a file further up': `«name="static.example.net-1"|${SETTINGS}»${STORY}«after="static.example.net-1"|${AD}»`,
    'stays behind when its values last': `${zone('a')}<h3>Advertisement</h3>«${AD}»`,
    'stays behind when several tags share it': `${inline('var ord = Math.random()')}«${inline(writesAd("' + ord + '"))}»${STORY}«${inline(writesAd("' + ord + '"))}»`,
  });

  itLeaves({
    'keeps its tag when it cannot go along and is set again': [
      `${zone('a')}<h3>Ad</h3>${AD}${zone('b')}<h3>Ad</h3>${AD}`,
      /set-up on line 1/,
    ],
    'keeps its tag when the page reads it too': [
      zone('a') + AD + STORY + inline('console.log(ad_zone)'),
      /uses ad_zone/,
    ],
    'keeps its tag when server code prints it': [
      `<?php echo '<script>zone = 1</script>' ?>\n${AD}`,
      /server code beside it/,
    ],
    'keeps its tag when the page changes it afterwards': [
      inline(writesAd("' + z + '")) + STORY + inline('z = 2'),
      /changes z/,
      inline('z = 1'),
    ],
  });
});

describe('names that tags share', () => {
  const COUNTER = inline(`window.tile = (window.tile || 0) + 1; ${writesAd("' + tile + '")}`);
  const DEFAULT = 'if (typeof ord == "undefined") ord = Math.random()';
  const LOOP = inline(`for (i = 0; i < 2; i++) ${writesAd("' + i + '")}`);
  const SCRATCH = inline(`var s; s = 'a'; s += 'b'; ${writesAd("' + s + '")}`);

  itWraps({
    'need no after for a counter, which the loader keeps in order': `«${COUNTER}»<hr>«${COUNTER}»`,
    'tie nothing when a tag only repeats the page’s default': [
      `«${inline(`${DEFAULT}; ${writesAd("' + ord + '")}`)}»${STORY}${inline('alert(ord)')}`,
      inline(DEFAULT),
    ],
    'tie nothing when they are loop counters': `«${LOOP}»<hr>«${LOOP}»<hr>${inline('for (i in links) links[i] = 1; function f() { for (i = 0; i < 9; i++); } var links')}`,
    'tie nothing when they are scratch names': `«${SCRATCH}»<hr>${inline('s = 1; alert(s); (function (s) { alert(s) })()')}`,
  });
  itLeaves({
    'keep a counter’s earlier tags when a later one stays': [COUNTER + inTable(COUNTER), /uses tile/],
    'keep a tag that raises the page’s counter': [
      COUNTER + STORY + inline('alert(tile)'),
      /uses tile/,
      inline('tile = 0'),
    ],
    'keep a tag whose default is the first value': [
      inline(`${DEFAULT}; ${writesAd()}`) + STORY + inline('alert(ord)'),
      /uses ord/,
    ],
  });
});

describe('a function that writes an ad', () => {
  const ZONE_AD = inline(`function ZONE_AD(place) { ${writesAd("' + place + '")} }`);
  const METHODS = inline(
    `var Site = { go: function () { this.put() }, put: function () { ${writesAd()} }, fold: function () {} }`,
  );
  const OAS = inline('function OAS_AD(place) { OAS_RICH(place) }');
  const OAS_DATA = from('//oas.example.net/adstream_mjx.ads/home');

  itWraps({
    'has each call wrapped': [
      `«${inline('ZONE_AD("Top")')}»${STORY}«${inline('if (window.ZONE_AD) ZONE_AD("Side")')}»`,
      ZONE_AD,
    ],
    'stays before its calls in the body': `${ZONE_AD}«${inline('ZONE_AD(1)')}»${STORY}«${inline('ZONE_AD(2)')}»`,
    'is told from its object’s other methods': [`«${inline('Site.go()')}»${STORY}${inline('Site.fold()')}`, METHODS],
    'has its calls wrapped when a script in the head defines it': [`«${inline('OAS_AD("Top")')}»`, OAS_DATA + OAS],
    'has its calls wrapped when only its name shows what it does': [`«${inline('showAd("top")')}»`, SITE],
    'has its calls wait for a tag that only the function names': [
      `«name="oas.example.net-1"|${OAS_DATA}»${STORY}«after="oas.example.net-1"|${inline('OAS_AD(1)')}»`,
      OAS,
    ],
  });
  itLeaves({
    'is named when no call to it is seen': ['', /defines ZONE_AD/, ZONE_AD],
    'is named when it may be the site’s': [inline('showBanner(1)'), /calls showBanner/, SITE],
    'is named when the call also works on the page': [
      inline('showAd(1); document.title = 1'),
      /also works on the page/,
      SITE,
    ],
  });
});

describe('migration leaves, and says why,', () => {
  const FRAME = inline(writing('<iframe id="promo" src="//w.example.net/f"></iframe>'));

  itLeaves({
    'a library from a CDN': [from('https://code.jquery.com/jquery-3.7.1.min.js'), /library/],
    'a library from any host': [from('//static.example.net/js/jquery.min.js'), /library/],
    'a loader of libraries': [from('//www.example.net/jsapi') + inline('google.load("feeds", "1")'), /library/],
    'a script that is pinned by its hash': [from('//cdn.example.net/a.js', ' integrity="sha256-x"'), /library/],
    'a library’s fallback': [inline(`window.Thing || ${writing(from('//b.example.net/thing.js'))}`), /fallback/],
    'a consent manager': [from('https://cdn.cookielaw.org/scripttemplates/otSDKStub.js'), /consent/],
    'a data block': ['<script type="text/template">document.write(1)</script>', /data block/],
    'an async script': [from('//ads.example.net/a.js', ' async'), /does not block/],
    'a script directly in a table': [inTable(AD), /<table>/],
    'a script directly in a select': [`<select>${AD}</select>`, /<select>/],
    'the site’s own script': [SITE, /own script/],
    'the site’s own script, written': [inline(writing(SITE)), /own script/],
    'a script on the page’s canonical host': [
      from('//static.news.example/a.js'),
      /own script/,
      '<link rel="canonical" href="https://www.news.example/">',
    ],
    'a theme’s script on another host': [from('//cdn.example.net/wp-content/themes/a/b.js'), /own script/],
    'a script in the head': ['', /head/, AD],
    'a script in the head, after a template’s directive': ['', /head/, `{include file="meta.tpl"}${AD}`],
    'a script whose host is a template’s': [from('{{ cdn }}/a.js'), /server template/],
    'a write of half an element': [inline('document.write("<div class=js>")'), /one end/],
    'the year': [`© ${inline('document.write(new Date().getFullYear())')}`, /own write/],
    'the page’s own function that writes': [
      `${inline('function menu() { document.write("<b>x</b>") }')}<hr>${inline('menu()')}`,
      /call to menu: the site's own write/,
    ],
    'a tag whose markup a later script uses': [
      FRAME + STORY + inline('document.getElementById("promo").hidden = true'),
      /uses #promo/,
    ],
    'a script whose unseen markup the next script seems to use': [
      AD + inline('$("#w-box").hide()'),
      /uses #w-box/,
      SITE,
    ],
    'a tag whose markup is looked for by a variable': [
      FRAME + inline('var id = "promo"; document.getElementById(id).hidden = true'),
      /uses #promo/,
    ],
    'a tag whose container the next script reads': [
      `<div id="from">${AD}</div>${inline('copy = document.getElementById("from").innerHTML')}`,
      /uses #from/,
    ],
    'a package before the site’s own script': [from('//cdn.example.net/fancy.min.js') + SITE, /may be a library/],
    'the page’s functions with a write among them': [
      inline(`function fold() {} ${writesAd()}`) + SITE,
      /also defines fold/,
    ],
    'a script that HTML does not end': [
      `<script src="//a.example.net/a.js"/><h1>a</h1>${inline('b()')}`,
      /needs <\/script>/,
    ],
  });

  it('nothing of what only looks like a tag', () => {
    const source = page(
      `<!-- ${AD} --><textarea>${AD}</textarea><template>${AD}</template>${inline('// document.write(1)')}`,
    );
    assert.deepEqual(migrate(source), { html: source, findings: [] });
  });
});

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { blockingHosts } from '../../../src/node/migrate/migrate-page.ts';
import { AD, from, inline, itGives, LOADER, migrate, page, SITE, STORY, writing } from './pages.js';

const BUTTON = from('//platform.twitter.com/widgets.js');
const COUNTER = from('//b.scorecardresearch.com/beacon.js');
const GOOGLE_ADS = from('//partner.googleadservices.com/gampad/google_service.js');
const GPT = from('//www.googletagservices.com/tag/js/gpt.js');
const KIT = from('//kit.example.net/box.js');
const OTHER_KIT = from('//other.example.org/box.js');
const UNIT = from('//units.example.org/get?id=12');
const PLAYER = from('//admin.brightcove.com/js/experiences.js');
const TRUSTED = { trust: ['example.net'] };
const codesOf = (source, options) => migrate(source, options).findings.map(({ code }) => code);

describe('in the head', () => {
  itGives({
    'a known ad library goes with its set-up, and its calls follow': page(
      `«${inline('GA_googleFillSlot("top")')}»`,
      `‹${GOOGLE_ADS}${inline('GA_googleAddSlot("top")')}${inline('GA_googleFetchAds()')}›`,
    ),
    'a set-up that other elements part from it gets a template of its own': page(
      STORY,
      `‹${GOOGLE_ADS}›<meta name="a">‹${inline('GA_googleFetchAds()')}›`,
    ),
    'an unknown host stays': page(STORY, KIT),
    'a library stays with all its set-up when one call cannot follow': page(
      `<table>${inline('GA_googleFillSlot("top")')}</table>`,
      `${GOOGLE_ADS}<meta name="a">${inline('GA_googleFetchAds()')}`,
    ),
    'an ad library stays before the site’s own ad script': page(STORY, GOOGLE_ADS + from('/js/ads.js')),
    'a kit stays before the site’s own script': page(STORY + SITE, GPT + inline('googletag.pubads()')),
    'an ad kit goes before the site’s own script when the body draws its ads': page(
      `«${inline('googletag.display("a")')}»${SITE}`,
      `‹${GPT}›`,
    ),
    'but not before the site’s own ad script': page(inline('googletag.display("a")') + from('/js/ads.js'), GPT),
    'a unit from an unknown host stays, since the site’s next file may read its values': page(STORY, UNIT + SITE),
    'a call to the site’s ad function waits for the ad library': page(
      `«after="ar.atwola.com-1"|${inline('showAd(1)')}»`,
      `${SITE}‹name="ar.atwola.com-1"|${from('//ar.atwola.com/file/wrap.js')}›`,
    ),
    'the queue of a library that writes where its commands stand goes into slots': page(
      `«${inline('googletag.cmd.push(function () { googletag.display("a") })')}»`,
      `${inline('var googletag = { cmd: [] }')}<meta name="a">‹${GPT}${inline('googletag.cmd.push(function () { googletag.pubads().enableSyncRendering() })')}›`,
    ),
    'a tag stays in a layout whose other files may call it': page('{% block body %}{% endblock %}', GOOGLE_ADS),
  });
  itGives(
    {
      'a trusted library goes with its set-up, and its calls follow': page(
        `«${inline('Z_fill(1)')}»${STORY}«${inline('Z_fill(2)')}»`,
        `${SITE}‹${KIT}${inline('Z_add(1); Z_add(2)')}›`,
      ).replaceAll('Z_', 'Zk_'),
    },
    TRUSTED,
  );

  for (const url of [
    '//cdn.optimizely.com/js/1.js',
    '//dev.visualwebsiteoptimizer.com/lib/1.js',
    '//www.google-analytics.com/cx/api.js',
    '//cdn.cookielaw.org/a.js',
    '//use.typekit.net/abc.js',
    '//polyfill.io/v3/a.js',
  ]) {
    it(`${url} stays, trusted or not`, () => {
      const source = page(STORY, from(url));
      assert.equal(migrate(source, { trust: [url.split('/')[2]] }).html, source);
    });
  }

  it('a template takes the nonce, and one written by hand brings the loader', () => {
    const byHand = '<template data-deferred-slot name="a">a</template>';
    const { html } = migrate(page(STORY, byHand + BUTTON), { nonce: 'n', supportExistingSlots: true });
    assert.equal(html.match(/<template[^>]* nonce="n"/g).length, 2);
    assert.ok(migrate(page(STORY, byHand), { supportExistingSlots: true }).html.includes(LOADER));
  });
});

describe('a name of unknown origin', () => {
  const ZORK = inline('zork(1)');
  const ARTICLE = STORY.repeat(200);

  itGives({
    'keeps every unknown host before it': page(KIT + STORY + OTHER_KIT + STORY + ZORK, SITE),
    'keeps no numbered unit further up': page(`«${UNIT}»${ARTICLE}${ZORK}`, SITE),
    'keeps no unit that is written with a cache-buster': page(
      `«${inline(writing(from("//units.example.org/get?r=' + Math.random() + '")))}»${ARTICLE}${ZORK}`,
      SITE,
    ),
    'keeps a unit if code close by uses it': page(UNIT + STORY + ZORK, SITE),
    'keeps a unit if it sounds like a tag’s': page(UNIT + ARTICLE + inline('countVisit()'), SITE),
    'keeps a unit if the site has no scripts': page(UNIT + ARTICLE + ZORK),
    'keeps a numbered script that has a key': page(from('//units.example.org/get?id=12&key=a') + ARTICLE + ZORK, SITE),
    'keeps no known host whose folder bears its customer’s name': page(
      `«${from('//cdn.taboola.com/gazette/loader.js')}»${STORY}${inline('Gazette.start(document.querySelector("p"))')}`,
      SITE,
    ),
    'keeps only its vendor when it is the vendor’s very name': page(
      `«${KIT}»${STORY}${from('//files.brightcove.com/a.js')}${STORY}${PLAYER}<table>${inline('brightcove.create()')}</table>`,
      SITE,
    ),
    'keeps no script after it': page(`${ZORK}${STORY}«${KIT}»${STORY}${ZORK}`, SITE),
    'keeps a script after a use that is only tried': page(inline('try { zork() } catch {}') + KIT + STORY + ZORK, SITE),
    'keeps no known host, if the site has scripts': page(`«${BUTTON}»${STORY}${ZORK}`, SITE),
    'keeps the known host before it, if it is marked as a vendor’s': page(BUTTON + STORY + inline('_zork()'), SITE),
    'keeps no known host far above it, though it is so marked': page(`«${BUTTON}»${ARTICLE}${inline('_zork()')}`, SITE),
    'is no plugin when jQuery has that method': page(
      `«${KIT}»${STORY}${inline('$("p").mousedown()')}`,
      from('/jquery.js'),
    ),
    'is still the site’s after a great many tags': page(`«${BUTTON}»${STORY}`.repeat(120) + ZORK, SITE),
    'keeps the other unknown hosts when it resembles one': page(
      KIT + STORY + from('//cdn.example.com/chartly.js') + STORY + inline('Chartly.go()'),
      SITE,
    ),
    'keeps the script before a ready callback': page(KIT + STORY + inline('$(function () { zork() })'), SITE),
    'keeps its vendor further down for a ready callback, whatever stands before that': page(
      KIT + inline('$(function () { OBR.start() })') + STORY + from('//widgets.outbrain.com/outbrain.js'),
      SITE,
    ),
    'keeps a script that may be a jQuery plugin': page(KIT + STORY + inline('$("p").zork()'), from('/jquery.js')),
    'keeps a script that may add the method': page(inline('kit = {}') + STORY + KIT + STORY + inline('kit.go()')),
    'keeps a script whose global the page reuses later': page(KIT + STORY + inline('m.go()') + inline('m = 1'), SITE),
    'keeps all files of a widget': page(
      from('//s7.addthis.com/a.js') +
        STORY +
        from('//s7.addthis.com/b.js') +
        `<table>${inline('addthis.go()')}</table>`,
      SITE,
    ),
    'keeps a package before a library that may need it': page(
      from('//a.example.net/3.0.4/a.js') + from('//unpkg.com/b'),
    ),
    'keeps a combined file that holds jQuery': page(from('//a.example.net/min/?f=a.js,jquery-1.3.2.js')),
    'keeps nothing when it is the template’s': page(
      `«${KIT}»${STORY}${inline('o = { <#if link??>a: "${link}"</#if> }')}`,
    ),
  });
  itGives(
    {
      'keeps no trusted host, and stays itself': page(`«${KIT}»${STORY}${inline('trackMenu()')}`, SITE),
      'keeps no trusted host that only stands right before it': page(
        `«${KIT}»${inline('zork(document.querySelector("p"))')}`,
        SITE,
      ),
      'keeps no trusted host in the head for sounding like an ad': page(
        `<table>${inline('pageAds.start()')}</table>`,
        `${SITE}‹${KIT}›`,
      ),
      'keeps no trusted host for a load handler': page('<img src="a.png" onload="pageAds.go()">', `${SITE}‹${KIT}›`),
      'follows no trusted host into a slot when a file of the site bears it': page(
        `«${KIT}${inline('Gazette.mark()')}»${STORY}${inline('Gazette.login()')}`,
        from('/js/gazette.js'),
      ),
      'keeps a trusted host whose own call has used it': page(
        KIT + inline('Zk_add(1)') + `<table>${inline('Zk_fill(1)')}</table>`,
        SITE,
      ),
    },
    TRUSTED,
  );
});

describe('a tag’s own call', () => {
  const BEACON = 'COMSCORE.beacon({ c1: 2 })';

  itGives({
    'goes with it when it also registers a callback': page(
      `«${KIT}${inline('hit_send(1); addEventListener("load", function () { hit_links() })')}»`,
      SITE,
    ),
    'follows a known tag in a slot of its own': page(
      `«${COUNTER}»${STORY}«${inline(`$(function () { ${BEACON} })`)}»`,
      SITE,
    ),
    'follows in a slot of its own when it only calls the vendor by name': page(
      `«${PLAYER}»${STORY}«${inline('brightcove.create()')}»`,
      SITE,
    ),
    'keeps it when that call is given an element of the page': page(
      PLAYER + STORY + inline('brightcove.create(document.querySelector("p"))'),
      SITE,
    ),
    'goes with it when the host begins with its name': page(
      `«${from('//js.qzcdn.net/a.js')}${inline('QZ.init(1)')}»`,
      SITE,
    ),
    'goes with it when the tag chooses its subdomain': page(
      `«${inline(writing(from("' + (secure ? 'https://sb' : 'http://b') + '.scorecardresearch.com/beacon.js")))}${inline(BEACON)}»`,
      SITE + inline('secure = true'),
    ),
    'goes with it when its address cannot be told': page(
      `«${inline(writing(from("' + localStorage.counter + '")))}${inline(BEACON)}»`,
      SITE,
    ),
    'keeps it when the same script starts the site’s menu': page(COUNTER + inline(`${BEACON}; initMenu()`), SITE),
    'keeps it when the same script sets values for the site’s next file': page(
      COUNTER + inline(`${BEACON}; var strings = {}`) + SITE,
    ),
    'does not keep it when only a click runs it': page(
      `«${from('//cdn.example.net/chartly.js')}»<a onclick="Chartly.open()">x</a>${inline('document.body.addEventListener("click", function () { Chartly.close() })')}`,
    ),
    'keeps it when the page’s load runs it': page(`${KIT}<img src="a.png" onload="zork()">`),
    'is wrapped when the page writes what an ad helper returns': page(
      `«${inline('document.write(buildAdTag("top"))')}»`,
      SITE,
    ),
  });
});

describe('a host is the site’s own', () => {
  const CANONICAL = '<link rel="canonical" href="https://www.paper.co.uk/">';

  itGives({
    'by its registered domain': page(
      `${from('//js.paper.co.uk/a.js')}${STORY}«${from('//ads.other.co.uk/a.js')}»`,
      CANONICAL,
    ),
    'but not by a domain that many sites share': page(
      `«${from('//other.github.io/a.js')}»`,
      '<link rel="canonical" href="https://paper.github.io/">',
    ),
    'by its name': page(from('//papercdn.net/a.js'), CANONICAL),
    'by its name with a hyphen': page(from('//js.pa-per.net/a.js'), CANONICAL),
    'when it serves the styles': page(
      from('//s2.files.net/a.js'),
      '<link rel="stylesheet" href="//s1.files.net/a.css">',
    ),
    'when its domain serves the icon, though an ad that is written from there is wrapped': page(
      `${from('//js.files.net/a.js')}${STORY}«${inline(writing(from('//ads.files.net/a')))}»`,
      '<link rel="icon" href="//img.files.net/a.png">',
    ),
    'when its platform serves the theme, though the platform’s counter is wrapped': page(
      `${from('//login.wordpress.com/a.js')}${STORY}«${from('//stats.wp.com/w.js')}»`,
      from('//s0.wp.com/wp-content/a.js'),
    ),
    'but not when a social network serves the picture': page(
      `«${BUTTON}»`,
      '<meta property="og:image" content="https://pic.twitter.com/a.png">',
    ),
    'when most links lead there': page('<a href="//www.paper.com/a">a</a>'.repeat(10) + from('//js.paper.com/a.js')),
  });
});

describe('the findings', () => {
  it('name the flag that wraps a tag left in doubt, and the hosts that still block', () => {
    const source = page(AD + from('//code.jquery.com/jquery.js'), KIT + OTHER_KIT + SITE);
    const { findings } = migrate(source);
    assert.deepEqual(findings.map(({ code, trust }) => [code, trust]).sort(), [
      ['doubt', ['kit.example.net']],
      ['doubt', ['other.example.org']],
      ['library', undefined],
      ['own', undefined],
      ['wrapped', undefined],
    ]);
    assert.deepEqual(blockingHosts(findings), ['kit.example.net', 'other.example.org', 'code.jquery.com']);
    assert.deepEqual(blockingHosts(migrate(source, TRUSTED).findings), ['other.example.org', 'code.jquery.com']);
  });

  it('name a tag by its address without the settings, and a call by its vendor’s function', () => {
    const long = `//a.example.net/${'a'.repeat(200)}.js`;
    const call = inline('$(function () { COMSCORE.beacon() })');
    const { findings } = migrate(
      page([from('//s7.addthis.com/a.js#pub=1'), from(long), COUNTER, call].join(STORY), SITE),
    );
    assert.deepEqual(
      findings.filter(({ wrapped }) => wrapped).map(({ script }) => script),
      [
        '//s7.addthis.com/a.js',
        `${long.slice(0, 100)}…`,
        '//b.scorecardresearch.com/beacon.js',
        'call to COMSCORE.beacon',
      ],
    );
  });

  it('give the reason that no flag can lift, where a doubt would leave the tag too', () => {
    const [kit] = migrate(
      page(`<table>${inline('Chartly.go()')}</table>`, from('//cdn.example.net/chartly.js')),
    ).findings;
    assert.deepEqual([kit.code, kit.reason], ['needed', "the page's own code on line 1 uses Chartly"]);
  });

  it('leave the site’s code alone when a trusted tag manager has a folder of that name', () => {
    const source = page(inline('Gazette.login()'), from('//nexus.ensighten.com/gazette/a.js') + from('/js/gazette.js'));
    const { findings } = migrate(source, { trust: ['ensighten.com'] });
    assert.deepEqual(
      findings.filter(({ wrapped }) => wrapped).map(({ script }) => script),
      ['//nexus.ensighten.com/gazette/a.js'],
    );
  });

  it('offer the flag for a tag manager whose file has the name of a library', () => {
    const [manager] = migrate(page(STORY, from('//nexus.ensighten.com/paper/Bootstrap.js'))).findings;
    assert.deepEqual(manager.trust, ['nexus.ensighten.com']);
  });

  it('offer no flag for a tag that the page is known to need', () => {
    const source = page(
      inline(writing('<iframe id="a" src="//a.example.net/"></iframe>')) +
        STORY +
        inline('document.getElementById("a")'),
    );
    assert.deepEqual([codesOf(source), codesOf(source, TRUSTED)], [['needed'], ['needed']]);
  });

  it('give a mark by which a tag can be left, and exclude beats trust', () => {
    const source = page(KIT + STORY + inline('showAd("top")'), SITE);
    const marks = migrate(source).findings.flatMap(({ mark }) => mark ?? []);
    assert.deepEqual(marks, ['kit.example.net/box.js', 'showAd("top")']);
    assert.equal(migrate(page(from('http://127.0.0.1:4001/kit.js?a'))).findings[0].mark, '127.0.0.1:4001/kit.js');
    assert.equal(migrate(source, { leave: marks }).html, source);
    assert.deepEqual(codesOf(page(KIT), { ...TRUSTED, exclude: ['kit.example.net'] }), ['excluded']);
  });
});

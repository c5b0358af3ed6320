// What is known of common scripts: third-party-web's list of hosts, and what that list lacks.
import thirdPartyWeb from 'third-party-web/nostats-subset.js';

export const entityOf = (host?: string) => (host ? thirdPartyWeb.getEntity(host) : undefined);
export const categoryOf = (host?: string) => entityOf(host)?.category ?? '';
export const isKnownForTags = (host?: string) => /^(ad|analytics|social|marketing)$/.test(categoryOf(host));

const list = (words: string) => words.split(/\s+/);

/** Hosts of libraries that third-party-web does not file as CDNs. */
export const LIBRARY_HOSTS = list(`ajax.microsoft.com cdn.tailwindcss.com code.highcharts.com d3js.org hcaptcha.com
  js.braintreegateway.com js.stripe.com maps.google.com maps.googleapis.com api.mapbox.com sentry-cdn.com cdn.plot.ly
  challenges.cloudflare.com cdn.datatables.net cdn.ckeditor.com cdn.mathjax.org cdn.tiny.cloud cdn.staticfile.org
  libs.baidu.com api.map.baidu.com api-maps.yandex.ru html5shiv.googlecode.com yui.yahooapis.com polyfill.io`);

/** Hosts of consent managers that third-party-web does not file as such. */
export const CONSENT_HOSTS = list(`consensu.org consentmanager.net cookie-script.com cookiebot.com cookiefirst.com
  cookieinformation.com cookiepro.com cdn-cookieyes.com didomi.io inmobi-choice.io cmp.inmobi.com iubenda.com osano.com
  privacy-center.org privacy-mgmt.com sourcepoint.com termly.io trustarc.com truste.com evidon.com`);

/** Experiments rewrite the page before it is painted. third-party-web files them under analytics, by these names. */
export const EXPERIMENT_VENDOR =
  /^(Optimizely|VWO|AB Tasty|Google Optimize|Kameleoon|Convert Insights|Monetate|Maxymiser|Dynamic Yield|Qubit|Omniconvert|Conductrics|Evergage|Kaizen|SiteGainer|SiteSpect|Zarget|PageSense)|Experiments|Target$/;
export const EXPERIMENT_URL = /\.tt\.omtrdc\.net|\/(cx\/api|ga_exp|siteopt|optimize|mbox|at|utag\.sync)\.js\b/;
export const FONT_URL = /\/\/([\w-]+\.)*(web)?fonts?\.|typekit|\/webfont(loader)?[./]/i;

/** Buttons and counters on hosts that third-party-web files by their other uses. */
export const TAG_URL = /apis\.google\.com\/js\/(plusone|platform)\.js|stats\.(wp|wordpress)\.com/;

const LIBRARIES =
  'jquery|bootstrap|popper|react|react-dom|vue|angular|lodash|underscore|backbone|modernizr|moment|mootools|prototype|' +
  'swfobject|d3|gsap|alpine|htmx|require|polyfills?|html5shiv|json2|zepto|handlebars|axios|leaflet';

/** A library by its file's name or its folder, on whatever host, and in a combined file too. */
export const LIBRARY_PATH = new RegExp(
  `[/=,](${LIBRARIES})([.@-][\\w.-]*)?\\.js\\b|/(recaptcha|sdk/js|jsapi|ajax/libs|npm|node_modules|bower_components)\\b`,
  'i',
);
export const JQUERY_FILE = /\/jquery[\d.-]*(slim\.)?(min\.)?js\b/i;
/** A site's own files on a host of their own, by where content management systems and bundlers put them. */
export const SITE_PATH = /\/(wp-(content|includes)|_next\/static|sites\/(all|default)|static\/v1\/widgets)\//i;
export const CONSENT_PATH =
  /\/[\w.-]*(cookie-?consent|\bcmp\b|consent-?manager|otSDKStub|klaro|tarteaucitron)[\w.-]*\.js\b/i;
export const CONSENT_CODE = /\b__(tcfapi|gpp|uspapi|cmp)(Locator\b|\s*=[^=])/;

export const LIBRARY_GLOBALS = new Set(
  list(
    '$ $$ _ jQuery React ReactDOM Vue angular Backbone Modernizr moment bootstrap d3 axios require define Stripe grecaptcha',
  ),
);

/** The queues and stubs of async scripts, which belong to the page. */
export const PAGE_STUBS = new Set(
  list('ga gtag dataLayer _gaq _paq fbq adsbygoogle googletag pbjs apstag _taboola _Hasync __tcfapi __gpp __uspapi'),
);

/** Globals whose names do not show which script defines them, with that script's address. */
const VENDOR_GLOBALS = [
  { name: /^(_gat|_gaq|urchinTracker|_uacct)$/, url: /\/(ga|dc|urchin)\.js/ },
  { name: /^google$/, url: /\/jsapi|maps\.google|gstatic\.com|\/cse\b|\/ima3/ },
  { name: /^googletag$/, url: /\/gpt(_mobile)?\.js/ },
  { name: /^pbjs$/, url: /prebid/ },
  { name: /^gapi$/, url: /apis\.google/ },
  { name: /^G[AS]_google/, url: /google_service\.js/ },
  { name: /^OAS_RICH$/, url: /adstream_|realmedia/i },
  { name: /^OA_(show|output)/, url: /\/spc(js)?\.php/ },
  { name: /^OX$/, url: /\/jstag\b/ },
  { name: /^(quantserve|_qacct|_qoptions|_qevents)$/, url: /\/quant\.js/ },
  { name: /^COMSCORE$/, url: /scorecardresearch/ },
  { name: /^(DM_|rsinetsegs$)/, url: /revsci\.net/ },
  { name: /^(st_go|linktracker_init)$/, url: /stats\.(wp|wordpress)\.com/ },
  { name: /^TWTR$|^twttr$/, url: /twimg|twitter/ },
  { name: /^FB$/, url: /facebook/ },
  { name: /^progKeyValueMap$/, url: /pubmatic/ },
  { name: /^OBR$/, url: /outbrain/ },
  { name: /^_402_/, url: /\/survey\./ },
  { name: /^OO$/, url: /ooyala/ },
  { name: /^IN$/, url: /linkedin/ },
  { name: /^(stLight|stWidget|st_type|SHARETHIS)$/, url: /sharethis/ },
  { name: /^Piwik$|^piwik_log$/, url: /piwik|matomo/ },
  { name: /^Ya$/, url: /yandex/ },
];

export const vendorUrlOf = (global: string) => VENDOR_GLOBALS.find(({ name }) => name.test(global))?.url;

/** Functions of ad servers that write an ad, whichever file has loaded them. */
export const WRITES_AN_AD =
  /^(OAS_(AD|RICH)|OA_show|GA_googleFillSlot(WithSize)?|BAIDU_CLB_fillSlot|dapMgr\.renderAd)$/;

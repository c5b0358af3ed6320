// What is known of common scripts. Libraries and consent managers must go on running where they stand.

export const LIBRARY_HOSTS = [
  'ajax.googleapis.com',
  'ajax.aspnetcdn.com',
  'ajax.microsoft.com',
  'bootstrapcdn.com',
  'cdn.jsdelivr.net',
  'cdn.tailwindcss.com',
  'cdnjs.cloudflare.com',
  'code.jquery.com',
  'code.highcharts.com',
  'd3js.org',
  'fontawesome.com',
  'js.braintreegateway.com',
  'js.stripe.com',
  'maps.google.com',
  'maps.googleapis.com',
  'api.mapbox.com',
  'sentry-cdn.com',
  'unpkg.com',
  'use.typekit.net',
  'hcaptcha.com',
  'challenges.cloudflare.com',
  'yastatic.net',
  'cdn.datatables.net',
  'cdn.ckeditor.com',
  'cdn.mathjax.org',
  'cdn.tiny.cloud',
  'cdn.plot.ly',
  'cdn.bootcss.com',
  'cdn.staticfile.org',
  'libs.baidu.com',
  'api.map.baidu.com',
  'api-maps.yandex.ru',
  'html5shiv.googlecode.com',
  'www.gstatic.com',
  'yui.yahooapis.com',
];

export const CONSENT_HOSTS = [
  'consensu.org',
  'consentmanager.net',
  'cookie-script.com',
  'cookiebot.com',
  'cookiefirst.com',
  'cookieinformation.com',
  'cookielaw.org',
  'cookiepro.com',
  'cdn-cookieyes.com',
  'didomi.io',
  'fundingchoicesmessages.google.com',
  'inmobi-choice.io',
  'cmp.inmobi.com',
  'iubenda.com',
  'onetrust.com',
  'osano.com',
  'privacy-center.org',
  'privacy-mgmt.com',
  'sourcepoint.com',
  'termly.io',
  'trustarc.com',
  'truste.com',
  'usercentrics.eu',
];

const LIBRARIES =
  'jquery|bootstrap|popper|react|react-dom|vue|angular|lodash|underscore|backbone|modernizr|moment|mootools|prototype|' +
  'swfobject|d3|gsap|alpine|htmx|require|polyfills?|html5shiv|json2|zepto|handlebars|axios|leaflet';

/** A library by its file's name or its folder, on whatever host. */
export const LIBRARY_PATH = new RegExp(
  `/(${LIBRARIES})([.@-][\\w.-]*)?\\.js\\b|/(recaptcha|sdk/js|jsapi|ajax/libs|npm|node_modules|bower_components)\\b`,
  'i',
);
/** A site's own files on a host of their own, by where content management systems and bundlers put them. */
export const SITE_PATH = /\/(wp-(content|includes)|_next\/static|sites\/(all|default)|static\/v1\/widgets)\//i;
export const SITE_FILE =
  /\/(main|app|site|theme|bundle|vendors?|common|global|scripts?|plugins|functions)([.-][\w.-]*)?\.js\b/i;
export const CONSENT_PATH =
  /\/[\w.-]*(cookie-?consent|\bcmp\b|consent-?manager|otSDKStub|klaro|tarteaucitron)[\w.-]*\.js\b/i;
export const CONSENT_CODE = /\b__(tcfapi|gpp|uspapi|cmp)(Locator\b|\s*=[^=])/;

export const LIBRARY_GLOBALS = new Set(
  '$ $$ _ jQuery React ReactDOM Vue angular Backbone Modernizr moment bootstrap d3 axios require define Stripe grecaptcha'.split(
    ' ',
  ),
);

/** The queues and stubs of async scripts, which belong to the page and never to a blocking tag. */
export const PAGE_STUBS = new Set(
  'ga gtag dataLayer _gaq _paq fbq adsbygoogle googletag pbjs apstag _taboola _Hasync __tcfapi __gpp __uspapi'.split(
    ' ',
  ),
);

/** Globals whose names do not show which script defines them, with that script's address. */
export const VENDOR_GLOBALS: [name: RegExp, url: RegExp][] = [
  [/^(_gat|urchinTracker|_uacct)$/, /\/(ga|dc|urchin)\.js/],
  [/^google$/, /\/jsapi|maps\.google|gstatic\.com|\/cse\b/],
  [/^gapi$/, /apis\.google/],
  [/^G[AS]_google/, /google_service\.js/],
  [/^OAS_RICH$/, /adstream_|realmedia/i],
  [/^OA_(show|output)/, /\/spc(js)?\.php/],
  [/^(quantserve|_qacct|_qoptions|_qevents)$/, /quant(serve|cast)?\./],
  [/^COMSCORE$/, /scorecardresearch/],
  [/^TWTR$|^twttr$/, /twimg|twitter/],
  [/^FB$/, /facebook/],
  [/^(stLight|SHARETHIS)$/, /sharethis/],
  [/^Piwik$|^piwik_log$/, /piwik|matomo/],
  [/^Ya$/, /yandex/],
];

/** Functions of ad servers that write an ad, whichever file has loaded them. */
export const WRITES_AN_AD =
  /^(OAS_(AD|RICH)|OA_show|GA_googleFillSlot(WithSize)?|BAIDU_CLB_fillSlot|dapMgr\.renderAd)$/;

export const isOn = (host: string | undefined, domains: string[]) =>
  domains.some((domain) => host === domain || host?.endsWith(`.${domain}`));

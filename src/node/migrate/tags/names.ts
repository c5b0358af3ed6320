// What the name of a global or a file suggests, where the code behind it cannot be seen.

const wordSet = (words: string) => new Set(words.split(' '));

const AD = wordSet(
  'ad ads advert adverts advertisement adsense adv adspace adslot adzone adtag oas dfp dart zone zones',
);
const UNIT = wordSet('banner banners slot unit widget badge embed sponsor placement position pos tag spot');
const DRAWS = wordSet('show display write render fill insert place print draw serve put output call');
const PREPARES = wordSet(
  'add set define fetch enable disable init hide refresh close remove register push track config',
);
const SETTING = wordSet(
  'width height size format client pub publisher partner affiliate campaign channel project account key id uid pid sid ' +
    'ord tile section keywords targeting color colour',
);
const TRACKS = /^(track|count|stat|analytic|beacon|pageview|visit|hit|pixel|survey|poll)/;
const SITE = wordSet('site page app menu menus nav navigation layout theme wp header footer sidebar tabs form forms');
const PAGE_FEATURE = wordSet('init initialize setup start ready slider carousel gallery lightbox scroll search toggle');
const COMMON = wordSet(
  'show init load script scripts java http https page main index static file data call with html get',
);

export const wordsOf = (name: string) =>
  (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());
const hasWord = (name: string, words: Set<string>) => wordsOf(name).some((word) => words.has(word));

export const namesAnAd = (name: string) => hasWord(name, AD);
export const namesAnAdUnit = (name: string) => namesAnAd(name) || /banner|slot/i.test(name);
export const namesAUnit = (name: string) => namesAnAd(name) || hasWord(name, UNIT);
export const namesATracker = (name: string) => wordsOf(name).some((word) => TRACKS.test(word));
export const namesASetting = (name: string) => namesAUnit(name) || hasWord(name, SETTING) || /^(sc|amzn)_/.test(name);
export const namesAPreparation = (name: string) => hasWord(name, PREPARES) && !hasWord(name, DRAWS);

/** As `showZone` and `Acme.widget` do. */
export const namesADrawing = (name: string) =>
  (hasWord(name, DRAWS) || namesAUnit(name)) && !namesAPreparation(name) && !namesATracker(name) && !namesThePage(name);

/** As `showAd` and `ZONE_AD` do, and `showBanner` and `adBlockNotice` do not. */
export function namesAnAdDrawing(name: string): boolean {
  const endsWithAd = AD.has(wordsOf(name).at(-1) ?? '') && wordsOf(name).length <= 2 && !/s$/i.test(name);
  return namesAnAd(name) && namesADrawing(name) && (hasWord(name, DRAWS) || endsWithAd);
}

export const namesAThirdParty = (name: string) => namesAUnit(name) || namesATracker(name) || /^_[a-z]/.test(name);
export const namesThePage = (name: string) => hasWord(name, SITE) && !namesAThirdParty(name);
export const namesAPageFeature = (name: string) =>
  namesThePage(name) || (hasWord(name, PAGE_FEATURE) && !namesAThirdParty(name));

export const withoutQuery = (url: string) => url.split('?', 1)[0]!.slice(0, 300);
export const fileOf = (url: string) => withoutQuery(url).split('/').at(-1)!;

/** Whether a name is also a word of the address, as `Acme` is of `//cdn.acme.example/w.js`. */
export function resembles(name: string, url = ''): boolean {
  const address = withoutQuery(url).toLowerCase();
  const isFileName = name.length > 1 && fileOf(address).split('.', 1)[0] === name.toLowerCase();
  return isFileName || wordsOf(name).some((word) => word.length > 3 && !COMMON.has(word) && address.includes(word));
}

export const isSettingsFile = (url = '') =>
  /(settings?|conf(ig)?|cfg|set-?up|vars|variables|params|options|prefs|targeting)(?![a-z])/i.test(fileOf(url));
export const isLibraryFile = (url = '') => /(?<![a-z])(lib|library|sdk)(?![a-z])/i.test(fileOf(url));
export const isLoaderFile = (url = '') => /(?<![a-z])(loader|core|api|init)(?![a-z])/i.test(fileOf(url));

/** Minified or versioned and with no query, as packages are published. */
export function looksLikeAPackage(url = ''): boolean {
  const address = withoutQuery(url);
  const hasPackagePath = /\.min\.js$|[/@-]v?\d+\.\d+\.\d+\b(?!\.\d)|\/(dist|vendor|libs?|plugins)\//i.test(
    address.replace(/^.*?\/\/[^/]*/, ''),
  );
  return hasPackagePath && !/\?(?!v(er)?=)/.test(url) && !namesAThirdParty(address);
}

// What the name of a global or a file suggests, where the code behind it cannot be seen.
import { rootOf } from '../code/effects.js';
import { categoryOf, entityOf, isKnownForTags, vendorUrlOf } from './known-scripts.js';
import type { Script } from './script.js';
import { hostOf } from './written-markup.js';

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

/** Whether a name suggests that something is drawn, as `showZone` and `Acme.widget` do. */
export const namesADrawing = (name: string) =>
  (hasWord(name, DRAWS) || namesAUnit(name)) && !namesAPreparation(name) && !namesATracker(name) && !namesThePage(name);

/** Whether a name says that an ad is drawn, as `showAd` and `ZONE_AD` do, and `showBanner` and `adBlockNotice` do not. */
export function namesAnAdDrawing(name: string): boolean {
  const endsWithAd = AD.has(wordsOf(name).at(-1) ?? '') && wordsOf(name).length <= 2 && !/s$/i.test(name);
  return namesAnAd(name) && namesADrawing(name) && (hasWord(name, DRAWS) || endsWithAd);
}

export const namesAThirdParty = (name: string) => namesAUnit(name) || namesATracker(name) || /^_[a-z]/.test(name);
export const namesThePage = (name: string) =>
  hasWord(name, SITE) && !namesAUnit(name) && !/^_|pageview|track_?page/i.test(name);

export const withoutQuery = (url: string) => url.split('?', 1)[0]!.slice(0, 300);
export const fileOf = (url: string) => withoutQuery(url).split('/').at(-1)!;

/** Whether a global bears the very name under which third-party-web lists the script's host. */
export const namesItsVendor = (path: string, url?: string) =>
  entityOf(hostOf(url))?.name.toLowerCase() === rootOf(path).toLowerCase();

/** Whether a name is also a word of the address, as `Acme` is of `//cdn.acme.example/w.js`. */
function resembles(name: string, url: string): boolean {
  // The path of an ad that is made on request holds the page's keywords, and a tag vendor's folders its customer's name.
  const isTagVendor = isKnownForTags(hostOf(url)) || categoryOf(hostOf(url)) === 'tag-manager';
  const address = withoutQuery(url)
    .toLowerCase()
    .replace(/^(.*?\/\/[^/]*)(?!.*\.(js|php)\b)\/.*/, '$1')
    .replace(/(?<=\w)\/.*\//, (folders) => (isTagVendor ? '/' : folders));
  const isFileName = name.length > 1 && fileOf(address).split('.', 1)[0] === name.toLowerCase();
  return (
    isFileName ||
    namesItsVendor(name, url) ||
    wordsOf(name).some((word) => word.length > 3 && !COMMON.has(word) && address.includes(word))
  );
}

/** Whether a global, or a member of one, seems to belong to the script at this address. */
export const isNamedAfter = (path: string, url = '') => vendorUrlOf(rootOf(path))?.test(url) ?? resembles(path, url);

/** Whether two scripts are plain files of one host. Tags that each draw an ad differ in their query or in a number instead. */
export function areFilesOfOneWidget(first: Script, second: Script): boolean {
  const [a = '', b = ''] = [first.url, second.url].map((url = '') => withoutQuery(url).replace(/\d+/g, ''));
  return (
    first.host !== undefined &&
    first.loads === second.loads &&
    first.host === second.host &&
    a !== b &&
    a.endsWith('.js') &&
    b.endsWith('.js')
  );
}

export const isSettingsFile = (url = '') =>
  /(settings?|conf(ig)?|cfg|set-?up|vars|variables|params|options|prefs|targeting)(?![a-z])/i.test(fileOf(url));
export const isLibraryFile = (url = '') => /(?<![a-z])(lib|library|sdk)(?![a-z])/i.test(fileOf(url));

/** Whether a file is minified, versioned or hashed, and with no query, as packages are published. */
export function looksLikeAPackage(url = ''): boolean {
  const address = withoutQuery(url);
  const hasPackagePath =
    /[.-]min\.js$|[/.-][\da-f]{8,}\.js$|[/@-]v?\d+\.\d+\.\d+\b(?!\.\d)|\/(dist|vendor|libs?|plugins)\//i.test(
      address.replace(/^.*?\/\/[^/]*/, ''),
    );
  return hasPackagePath && !/\?(?!v(er)?=)/.test(url) && !namesAThirdParty(address);
}

/** Whether a script asks for one unit, by its number or with a cache-buster. A library has a file, a version or a key. */
export const asksForAUnit = ({ url = '', piece }: Script) =>
  (/[?&;]\w*(id|zone)s?=\d/i.test(url) || piece.text.includes('Math.random')) &&
  !/^$|\.js\b|[?&;](v|ver|version|\w*key|callback)=/i.test(url) &&
  !looksLikeAKit(url);

/** A kit does nothing until some code calls it, as its name says. */
export const looksLikeAKit = (url = '') =>
  /(?<![a-z])(sdk|api|lib|player|all|gpt|prebid|ima3|socialize)(?![a-z])/i.test(withoutQuery(url)) &&
  !/#|callback=/.test(url);

import type { AdRequest } from '../network/ad-request.js';
import { adTag, plainTag, zoneTag } from '../network/tags.js';
import { type Example, NONCE, slot, template } from './example.js';

const button = (label: string, code: string) => `<button onclick="${code}">${label}</button>`;
const example = (id: string, title: string, about: string, ...parts: string[]): Example => ({
  id,
  title,
  about,
  markup: parts.join('\n'),
});

const BOX = 'size="300x100"';
const PLACEHOLDER = '<div slot="placeholder">Advertisement</div>';
const FALLBACK = '<template slot="fallback">Support us: subscribe.</template>';

/** One example of each feature, with ads from the mock network at `origin`. */
export function examples(origin: string): Example[] {
  const request = (options: Partial<AdRequest>) => ({ size: '300x100', latency: 400, ...options });
  const tag = (options: Partial<AdRequest> = {}) => adTag('config', origin, request(options));
  const ad = (options: Partial<AdRequest> = {}, attributes = '') => template(tag(options), attributes);
  const plainAd = (options: Partial<AdRequest>) => template(plainTag(origin, request(options)));
  const banner = (zone: string) => plainAd({ zone, size: '300x50', latency: 1000 });
  const script = (code: string) => template(`<script>${code}</script>`);

  return [
    example(
      'basic',
      'Placeholder',
      'The space is reserved, and the placeholder goes as soon as the ad shows.',
      slot(`name="top" ${BOX}`, ad({ latency: 1200 }), PLACEHOLDER),
    ),
    example(
      'timeout',
      'Timeout and fallback',
      'This server never answers. At the deadline the fallback takes its place.',
      slot(`name="dead" ${BOX} timeout="1.5s"`, ad({ fail: 'silence' }), PLACEHOLDER, FALLBACK),
    ),
    example(
      'waterfall',
      'Several networks',
      'The first network sends only a beacon, so after the settle time the second is tried.',
      slot(`name="waterfall" ${BOX} settle="300"`, ad({ fail: 'beacon' }), ad({ zone: '2' })),
    ),
    example(
      'no-fill',
      'No ad',
      'A tag can say that it has nothing to show.',
      slot(`name="unsold" ${BOX}`, script('DeferredSlots.noFill()'), FALLBACK),
    ),
    example(
      'ready',
      'Ready selector',
      'Text alone does not count here: the slot is filled once the selector matches.',
      slot(`name="ready" ${BOX} ready="[data-mock-ad]"`, template(`Sponsored\n${tag()}`)),
    ),
    example(
      'when',
      'Triggers',
      'A slot can start at once, when the browser is idle, on the first interaction, or when you say.',
      ...['now', 'idle', 'interaction', 'manual'].map((when) =>
        slot(`id="${when}" size="300x50" when="${when}"`, ad({ zone: when, size: '300x50' })),
      ),
      button('Load the manual slot', 'manual.load()'),
    ),
    example(
      'visible',
      'Lazy loading',
      'Scroll down: nothing is requested until the slot is within its margin.',
      '<p style="height: 150vh">Scroll down.</p>',
      slot(`name="lazy" ${BOX} when="visible" margin="50px"`, ad(), PLACEHOLDER),
    ),
    example(
      'media',
      'A size for each screen',
      'Only a template whose media matches is tried, and its size is reserved. Resize the window and the slot runs again.',
      slot(
        'name="responsive"',
        ad({ zone: 'wide', size: '468x60' }, 'media="(min-width: 500px)" size="468x60"'),
        ad({ zone: 'narrow', size: '300x50' }, 'media="(max-width: 499px)" size="300x50"'),
        PLACEHOLDER,
      ),
    ),
    example(
      'related',
      'Related tags',
      'The second tag calls a function that the first one loads, so it waits, with no attribute. The third is a stranger, and does not.',
      slot(`name="first" ${BOX}`, template(adTag('zones', origin, request({ zone: 'a.b', latency: 1200 })))),
      slot(`name="second" ${BOX}`, template(zoneTag('b'))),
      slot('name="stranger" size="300x50"', script("document.write('A stranger’s widget.')")),
    ),
    example(
      'after',
      'Priority',
      'These tags share nothing. The second is told to wait, so that the first has the line to itself.',
      slot(`name="first" ${BOX}`, plainAd({ latency: 1200 }), PLACEHOLDER),
      slot(`name="second" ${BOX} after="first"`, plainAd({ zone: '2' }), PLACEHOLDER),
    ),
    example(
      'warm',
      'Warming up',
      'The last two slots wait for the first. One fetches its script meanwhile, and so fills as soon as it starts.',
      slot('name="first" size="300x50"', banner('first'), PLACEHOLDER),
      slot('name="warm" size="300x50" after="first" warm="fetch"', banner('warm'), PLACEHOLDER),
      slot('name="cold" size="300x50" after="first"', banner('cold'), PLACEHOLDER),
    ),
    example(
      'collapse',
      'Collapse',
      'An empty slot gives its space back, once that moves nothing the reader sees.',
      '<p style="height: 150vh">The slot is below the fold.</p>',
      slot(`name="unsold" ${BOX} collapse`, ad({ fail: 'empty' })),
      '<p>The text after the slot.</p>',
    ),
    example(
      'consent',
      'Consent',
      'No request is made before a grant, and a withdrawal removes the ad. The names tcf, gpp and gpc ask the consent manager or the browser.',
      button('Grant', "DeferredSlots.consent('ads', true)"),
      button('Refuse', "DeferredSlots.consent('ads', false)"),
      slot(`name="gated" ${BOX} consent="ads"`, ad(), PLACEHOLDER, FALLBACK),
    ),
    example(
      'refresh',
      'Refresh and viewability',
      'The slot reports when it is viewable, and runs again after 30 seconds in view.',
      slot(`name="rotating" ${BOX} refresh="30s"`, ad()),
    ),
    example(
      'isolate',
      'Isolation',
      'The tag runs in a same-origin frame, or in a sandbox that cannot reach the page.',
      ...['frame', 'sandbox'].map((mode) => slot(`name="${mode}" ${BOX} isolate="${mode}"`, ad({ zone: mode }))),
    ),
    example(
      'fit',
      'Fit and gravity',
      'A 300×250 ad in a 300×100 box, four ways.',
      ...['contain', 'cover', 'crop', 'stretch'].map((fit) =>
        slot(`name="${fit}" ${BOX} fit="${fit}" gravity="west"`, ad({ zone: fit, size: '300x250' })),
      ),
    ),
    example(
      'postscribe',
      'The postscribe writer',
      'For a tag that was certified against postscribe, with the same deadlines and fallbacks.',
      slot(`name="legacy" ${BOX} writer="postscribe"`, ad()),
      '<script src="/dist/deferred-slot-postscribe.js" async></script>',
    ),
    example(
      'scopes',
      'Scopes',
      'Select slots by their state, and act on them together.',
      button('Retry the failed', 'DeferredSlots.slots.failed().reload()'),
      button('Cancel all', 'DeferredSlots.slots.cancel()'),
      button('Load the pending', 'DeferredSlots.slots.pending().load()'),
      slot(`name="good" ${BOX}`, ad()),
      slot(`name="bad" ${BOX}`, ad({ zone: '2', fail: '500' }), FALLBACK),
    ),
    example(
      'script',
      'Tags from script',
      'Give a slot its tag as a string, or use the writer with no slot at all.',
      `<deferred-slot id="scripted" ${BOX} when="manual"></deferred-slot>`,
      '<div id="plain"></div>',
      `<script type="module">
  await customElements.whenDefined('deferred-slot');
  const tag = '${adTag('gist', origin, request({})).replace('</', '<\\/')}';
  scripted.tag = tag;
  scripted.load();
  DeferredSlots.write(plain, tag, { timeout: 3000 });
</script>`,
    ),
    example(
      'guard',
      'Late writes',
      "A tag's timer writes into its own slot. A write that no tag owns is dropped, and the page survives.",
      button('Call document.write', "document.write('Wiped')"),
      slot(`name="late" ${BOX}`, script("setTimeout(() => document.write('Written by a timer.'), 200)")),
    ),
    example(
      'limits',
      'Limits',
      'A tag that writes itself without end is stopped.',
      slot(
        `name="endless" ${BOX}`,
        script("function again() { document.write('<script>again()<\\/script>') } again()"),
        FALLBACK,
      ),
    ),
    {
      ...example(
        'csp',
        'Content-Security-Policy',
        'The loader on this page has a nonce, so only a template with the same nonce may run.',
        slot(`name="trusted" ${BOX}`, ad({}, `nonce="${NONCE}"`)),
        slot(`name="injected" ${BOX}`, ad({ zone: '2' }), FALLBACK),
      ),
      strictPolicy: true,
    },
    example(
      'inspector',
      'Inspector',
      'An add-on for any live page, which says why a slot is blank.',
      slot(`name="good" ${BOX}`, ad()),
      slot(`name="broken" ${BOX}`, script('show()')),
      '<script src="/dist/deferred-slot-inspector.js" async></script>',
    ),
  ];
}

import { deferredInsertion, supportFooter } from '../../src/node/server.js';
import { scriptLiteral } from '../script-literal.js';
import type { Ad } from './article-ads.js';

/** One way to put ad tags on a page. */
export interface Layout {
  slot(ad: Ad): string;
  footer?(ads: Ad[]): string;
}

/** Every layout reserves the same space, so that they differ in nothing but how they run the tags. */
export const adBox = ({ name, width, height }: Ad, content = '') =>
  `<div class="ad" id="${name}" style="width:${width}px;min-height:${height}px">${content}</div>`;

const notice = ({ height }: Ad, text: string) => `<div class="notice" style="height:${height}px">${text}</div>`;

export const LAYOUTS = {
  none: { slot: (ad) => adBox(ad) },

  inline: { slot: (ad) => adBox(ad, ad.tag) },

  postscribe: {
    slot: (ad) => adBox(ad),
    footer: (ads) => `<script src="/postscribe.js"></script>
<script>addEventListener('load', () => {
  for (const [name, tag] of ${scriptLiteral(ads.map(({ name, tag }) => [name, tag]))}) postscribe('#' + name, tag, { releaseAsync: true });
});</script>`,
  },

  'deferred-slot': {
    slot: (ad) =>
      adBox(
        ad,
        deferredInsertion(ad.tag, {
          name: ad.name,
          size: `${ad.width}x${ad.height}`,
          timeout: ad.timeout,
          when: ad.when,
          warm: ad.warm,
          placeholder: { html: notice(ad, 'Advertisement') },
          fallback: notice(ad, 'No ad came, so this fallback shows.'),
        }),
      ),
    footer: () => supportFooter({ src: '/dist/deferred-slot.js' }),
  },
} satisfies Record<string, Layout>;

import { scriptLiteral } from '../script-literal.js';
import type { Ad } from './article-ads.js';

/** One way to put ad tags on a page. */
export interface Layout {
  head?: string;
  slot(ad: Ad): string;
  footer?(ads: Ad[]): string;
}

/** Every layout reserves the same space, so that they differ in nothing but how they run the tags. */
export const adBox = ({ name, width, height }: Ad, content = '') =>
  `<div class="ad" id="${name}" style="width:${width}px;min-height:${height}px">${content}</div>`;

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
    head: '<link rel="stylesheet" href="/dist/deferred-slot.css">',
    slot: (ad) => adBox(ad, `<deferred-slot name="${ad.name}" size="${ad.width}x${ad.height}" timeout="${ad.timeout}">
  <template><xmp>${ad.tag}</xmp></template>
  <div slot="placeholder" class="notice">Advertisement</div>
  <template slot="fallback"><div class="notice" style="height:${ad.height}px">No ad came, so this fallback shows.</div></template>
</deferred-slot>`),
    footer: () => '<script src="/dist/deferred-slot.js" async></script>',
  },
} satisfies Record<string, Layout>;

// What a network hands a publisher to paste, in the shapes that real tags have.
import { type AdRequest, DEFAULT_REQUEST, type Shape, toQuery } from './ad-request.js';

const TAGS: Record<Shape, (origin: string, query: string, request: AdRequest) => string> = {
  revive: (origin, query) => `<script type='text/javascript'><!--//<![CDATA[
  document.write("<scr" + "ipt type='text/javascript' src='${origin}/revive.js");
  document.write("?${query}");
  document.write('&amp;charset=' + document.characterSet);
  document.write("'><\\/scr" + "ipt>");
//]]>--></script><noscript><img src='${origin}/noscript.gif' alt=''></noscript>`,

  config: (origin, query, { zone }) => `<script>var mock_ad_zone = '${zone}';</script>
<script src="${origin}/config.js?${query}"></script>`,

  counter: (origin, query) => `<script>
  window.ord = window.ord || 1234567;
  window.tile = (window.tile || 0) + 1;
  document.write('<script src="${origin}/counter.js?${query}&amp;tile=' + tile + '&amp;ord=' + ord + '"><\\/script>');
</script>`,

  zones: (origin, query, { zone }) => `<script src="${origin}/zones.js?${query}"></script>
${zoneTag(zone.split('.')[0]!)}`,

  gist: (origin, query) => `<script src="${origin}/gist.js?${query}"></script>`,

  queue: (origin, query, { zone }) => `<script async src="${origin}/queue.js?${query}"></script>
<ins data-zone="${zone}" style="display:block;text-decoration:none"></ins>
<script>(window.mockQueue = window.mockQueue || []).push('${zone}');</script>`,
};

const queryInMarkup = (options: Partial<AdRequest>) =>
  toQuery({ ...DEFAULT_REQUEST, ...options }).replaceAll('&', '&amp;');

export function adTag(shape: Shape, origin: string, options: Partial<AdRequest> = {}): string {
  return TAGS[shape](origin, queryInMarkup(options), { ...DEFAULT_REQUEST, ...options });
}

/** The plainest tag: one blocking script, which writes the ad and shares nothing with other tags. */
export const plainTag = (origin: string, options: Partial<AdRequest>) =>
  `<script src="${origin}/counter.js?${queryInMarkup(options)}"></script>`;

/** Blocking scripts that take one hop and draw nothing, as a network's libraries do ahead of its ad call. */
export function libraryTags(count: number, origin: string, options: Partial<AdRequest>): string {
  const query = queryInMarkup({ ...options, hops: 1, fail: 'none' });
  const tags = Array.from({ length: count }, (_, index) => {
    return `<script src="${origin}/library.js?${query}&amp;part=${index + 1}"></script>\n`;
  });
  return tags.join('');
}

/** Shows one of the zones that an earlier `zones` tag has fetched in its single call. */
export const zoneTag = (zone: string) => `<script>mockShow('${zone}');</script>`;

// What a network hands a publisher to paste, in the shapes that real tags have.
import { DEFAULT_REQUEST, toQuery, type AdRequest, type Shape } from './ad-request.js';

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

export function adTag(shape: Shape, origin: string, options: Partial<AdRequest> = {}): string {
  const request = { ...DEFAULT_REQUEST, ...options };
  return TAGS[shape](origin, toQuery(request).replaceAll('&', '&amp;'), request);
}

/** Shows one of the zones that an earlier `zones` tag has fetched in its single call. */
export const zoneTag = (zone: string) => `<script>mockShow('${zone}');</script>`;

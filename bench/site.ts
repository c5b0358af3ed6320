import { renderArticle } from '../demo/article/render-article.js';
import { bundle } from '../demo/bundle.js';
import { listen, startNetwork } from '../demo/network/index.js';
import { readAsset } from '../demo/read-asset.js';
import { type Content, serveText } from '../demo/serve-text.js';
import type { Case } from './cases.js';
import { servePhone } from './phone/serve-phone.js';

export interface Site {
  /** The blank page from which the case's page is visited. */
  blankUrlOf(one: Case): string;
  urlOf(one: Case): string;
  /** How many of the page's ads can come. */
  expectedAds(one: Case): number;
  close(): Promise<void>;
}

const BLANK = '<!doctype html><link rel="icon" href="data:,"><p>Blank';

/** Serves a page for each case, with the probe in it, and a mock network for their ads. */
export async function startSite(cases: Case[]): Promise<Site> {
  const pages = new Map([['/blank', BLANK]]);
  const content: Content = async (url) => pages.get(url.pathname) ?? readAsset(url);
  const [server, network, phone] = await Promise.all([listen(serveText(content)), startNetwork(), servePhone(content)]);
  const hostsOf = ({ scenario }: Case) =>
    scenario.isOnPhone ? phone : { origin: server.origin, adOrigins: network.origins };
  const pathOf = (one: Case) => `/${cases.indexOf(one)}`;

  // Made beforehand, so that no layout's figures hold the time that its markup takes to make.
  const probe = `<script>${await bundle('../bench/probe.ts')}</script>`;
  for (const one of cases) {
    const { layouts, ads, headTag, heroDelay, pictures } = one.scenario;
    const { adOrigins } = hostsOf(one);
    const layout = layouts[one.layout]!;
    const head = probe + (headTag ? layout.head(headTag(adOrigins)) : '');
    pages.set(pathOf(one), renderArticle({ layout, ads: ads(adOrigins), heroDelay, pictures, head }));
  }

  return {
    blankUrlOf: (one) => `${hostsOf(one).origin}/blank`,
    urlOf: (one) => hostsOf(one).origin + pathOf(one),
    expectedAds({ scenario, layout }) {
      if (layout === 'no ads') return 0;
      const count = scenario.ads(network.origins).length;
      return scenario.hasDeadServer ? count - 1 : count;
    },
    async close() {
      await Promise.all([server.close(), network.close(), phone.close()]);
    },
  };
}

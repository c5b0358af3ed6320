import type { RequestListener } from 'node:http';
import { extname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { listen } from '../../demo/network/index.js';
import type { Content } from '../../demo/serve-text.js';
import { heavyFiles } from './heavy-files.js';
import { ThinLine } from './thin-line.js';

/** Lighthouse's "slow 4G": 1.6 Mbit/s. */
const LINE = { bytesPerSecond: 200_000, roundTrip: 150 };
const AD_HOSTS = 6;
const TYPES: Record<string, string> = { '.js': 'text/javascript', '.bmp': 'image/bmp' };

/** Text is compressed, as a real server's is, or the loader would weigh three times what it does. */
const serveCompressed =
  (content: Content): RequestListener =>
  async (request, response) => {
    const url = new URL(request.url!, `http://${request.headers.host}`);
    const body = (await heavyFiles(url)) ?? (await content(url));
    const type = TYPES[extname(url.pathname)] ?? 'text/html';
    const headers = { 'content-type': type, 'cache-control': 'no-store' };
    if (body === undefined) response.writeHead(404).end();
    else if (type.startsWith('image/')) response.writeHead(200, headers).end(body);
    else response.writeHead(200, { ...headers, 'content-encoding': 'gzip' }).end(gzipSync(body));
  };

/** Serves the site's `content` and heavy ads, each on a host of its own, and all through one thin line. */
export async function servePhone(content: Content) {
  const server = await listen(serveCompressed(content));
  const line = new ThinLine(LINE);
  const relays = await Promise.all(Array.from({ length: 1 + AD_HOSTS }, () => line.relayTo(server.origin)));
  const [origin, ...adOrigins] = relays.map((relay) => relay.origin);
  return {
    origin: origin!,
    adOrigins,
    async close() {
      await Promise.all([server, ...relays].map((one) => one.close()));
    },
  };
}

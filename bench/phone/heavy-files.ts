// Ads and pictures that weigh what real ones do, and make the browser work as real ones do.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { scriptLiteral } from '../../demo/script-literal.js';
import type { Content } from '../../demo/serve-text.js';

const AUCTION_TIME = 100;
const CREATIVE_WEIGHT = 40_000;

// jQuery stands in for a network's library. Given a `module`, it leaves the page's globals alone.
const jQuery = readFileSync(createRequire(import.meta.url).resolve('jquery3/dist/jquery.min.js'), 'utf8');
const LIBRARY = `(function (module) {${jQuery}\n})({ exports: {} });`;

const write = (html: string) => `document.write(${scriptLiteral(html)});`;

/** A bitmap of about `weight` bytes. That format is not compressed, so its size can be chosen. */
function picture(weight: number): Buffer {
  const [headerLength, width, bytesPerPixel] = [26, 200, 3];
  const height = Math.round(weight / (width * bytesPerPixel));
  const file = Buffer.alloc(headerLength + width * height * bytesPerPixel, Buffer.from([160, 110, 40]));
  file.fill(0, 0, headerLength).write('BM');
  file.writeUInt32LE(file.length, 2);
  file.writeUInt32LE(headerLength, 10);
  file.writeUInt32LE(12, 14);
  [width, height, 1, 8 * bytesPerPixel].forEach((value, index) => file.writeUInt16LE(value, 18 + 2 * index));
  return file;
}

export const pictureAddress = (weight: number, name: string) => `/picture.bmp?${name}=${weight}`;

/** A tag whose library writes an ad call, whose answer writes a picture. */
export const heavyTag = (origin: string, zone: string, height: number) =>
  `<script src="${origin}/library.js?${zone}=${height}"></script>`;

/** What stands at the addresses of `pictureAddress` and `heavyTag`. */
export const heavyFiles: Content = async ({ origin, pathname, search, searchParams }) => {
  const [[name, amount] = ['', '']] = searchParams;
  if (pathname === '/picture.bmp') return picture(Number(amount));
  if (pathname === '/library.js') return LIBRARY + write(`<script src="${origin}/call.js${search}"></script>`);
  if (pathname !== '/call.js') return undefined;
  await sleep(AUCTION_TIME);
  const src = origin + pictureAddress(CREATIVE_WEIGHT, name);
  return write(`<img data-mock-ad="${name}" src="${src}" width="300" height="${amount}" style="display:block">`);
};

import { createHash } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { type AdRequest, fromQuery, type Shape, toQuery } from './ad-request.js';
import { PIXEL } from './pixel.js';

const GIST_STYLES = '.mock-gist{background:#0f172a;color:#e2e8f0;border-radius:6px}';
// Inline, so that the embed has its stated size before its style sheet arrives.
const GIST_BOX = 'margin:0;padding:14px;box-sizing:border-box;overflow:hidden;font:13px/1.6 ui-monospace,monospace';
const HUES = [345, 25, 150, 205, 265];

const quote = (text: string) => JSON.stringify(text).replaceAll('</', '<\\/');
const write = (html: string) => `document.write(${quote(html)});`;
/** A number in [0, 1) that depends on `key` alone. */
const fraction = (key: string) => createHash('sha256').update(key).digest().readUInt16BE() / 0x10000;

/** The ad's marker and size. The `style` attribute is left open for more declarations. */
function openBoxAttributes({ zone, size }: AdRequest): string {
  const [width, height] = size.split('x');
  return `data-mock-ad="${zone}" style="width:${width}px;max-width:100%;height:${height}px;`;
}

/** A script expression for the creative's markup. `label` is an expression too. */
function creative(request: AdRequest, label = quote(`Zone ${request.zone}`)): string {
  const hue = HUES[Math.floor(fraction(request.zone) * HUES.length)]!;
  const look = `display:grid;place-content:center;text-align:center;border-radius:6px;font:600 15px/1.3 system-ui;color:#fff;background:hsl(${hue} 65% 30%)`;
  const before = `<div ${openBoxAttributes(request)}${look}">`;
  const after = `<small style="font-weight:400">${request.size} mock ad</small></div>`;
  return `${quote(before)} + ${label} + ${quote(after)}`;
}

/** What the last hop answers, for each shape of tag. */
const ANSWERS: Record<Shape, (request: AdRequest, origin: string) => string> = {
  revive: (request, origin) => `var OX_ad = ${creative(request)}; document.write(OX_ad);${beacon(origin)}`,
  config: (request) => `document.write(${creative(request, '"Zone " + mock_ad_zone')}); mock_ad_zone = null;`,
  counter: (request) => `document.write(${creative(request)});`,
  zones(request) {
    const entries = request.zone.split('.').map((zone) => `${quote(zone)}: ${creative({ ...request, zone })}`);
    return `window.mockZones = Object.assign(window.mockZones || {}, {${entries.join()}});
      function mockShow(zone) { document.write(mockZones[zone] || ''); }`;
  },
  gist: (request, origin) =>
    write(`<link rel="stylesheet" href="${origin}/gist.css">`) +
    write(
      `<pre class="mock-gist" ${openBoxAttributes(request)}${GIST_BOX}">// zone ${request.zone}\nif (tide &lt; low) walk();</pre>`,
    ),
  queue: (request) => `document.querySelector('ins[data-zone="${request.zone}"]').innerHTML = ${creative(request)};`,
};

const beacon = (origin: string) =>
  write(
    `<div style="position:absolute;visibility:hidden"><img src="${origin}/beacon.gif" width="0" height="0" alt=""></div>`,
  );

function nextHop(url: URL, request: AdRequest, shape: Shape): string {
  const next = `${url.origin}${url.pathname}?${toQuery({ ...request, hops: request.hops - 1 })}`;
  if (shape === 'queue') return `document.head.appendChild(document.createElement('script')).src = ${quote(next)};`;
  return write(`<script src="${next}"></script>`);
}

const travel = ({ latency, jitter, zone, hops }: AdRequest) => sleep(latency + jitter * fraction(`${zone}/${hops}`));

/** Answers `/SHAPE.js`, after the latency and with the hops and the failure that the query asks for. */
export async function serveAd(url: URL, response: ServerResponse): Promise<unknown> {
  const send = (type: string, body: string | Buffer) => response.writeHead(200, { 'content-type': type }).end(body);
  const sendScript = (code: string) => send('text/javascript; charset=utf-8', code);
  if (url.pathname.endsWith('.gif')) return send('image/gif', PIXEL);
  if (url.pathname === '/gist.css') return send('text/css', GIST_STYLES);
  if (url.pathname === '/library.js') {
    await travel(fromQuery(url.searchParams));
    return sendScript('/* A library, which draws nothing. */');
  }
  const shape = url.pathname.slice(1, -'.js'.length) as Shape;
  if (!Object.hasOwn(ANSWERS, shape)) return response.writeHead(404).end();

  const request = fromQuery(url.searchParams);
  await travel(request);
  if (request.hops > 1) return sendScript(nextHop(url, request, shape));

  switch (request.fail) {
    case 'none':
      return sendScript(ANSWERS[shape](request, url.origin));
    case 'silence':
      return undefined;
    case 'reset':
      return response.destroy();
    case 'empty':
      return sendScript('');
    case 'beacon':
      return sendScript(beacon(url.origin));
    case 'throw':
      return sendScript('mockAdServer.render();');
    default:
      return response.writeHead(Number(request.fail)).end();
  }
}

import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { scriptedFiles } from './scripted-files.js';
import { serveAd } from './serve-ad.js';

export interface Listening {
  origin: string;
  close(): Promise<void>;
}

export interface Network {
  origins: string[];
  close(): Promise<void>;
}

/** Serves `handler` on loopback. Port 0 is any free one. */
export async function listen(handler: RequestListener, port = 0): Promise<Listening> {
  const server = createServer(handler).listen(port, '127.0.0.1');
  await once(server, 'listening');
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
    },
  };
}

/** Starts the mock ad network on several origins, since a browser opens only six connections to each. */
export async function startNetwork({ hosts = 8 } = {}): Promise<Network> {
  const serveScripted = scriptedFiles();
  const handler: RequestListener = async (request, response) => {
    response.setHeader('cache-control', 'no-store');
    try {
      const url = new URL(request.url ?? '/', `http://127.0.0.1:${request.socket.localPort}`);
      if (/^\/(scripted|control)\//.test(url.pathname)) await serveScripted(url, request, response);
      else await serveAd(url, response);
    } catch (error) {
      response.writeHead(400, { 'content-type': 'text/plain' }).end(String(error));
    }
  };
  const servers = await Promise.all(Array.from({ length: hosts }, () => listen(handler)));
  return {
    origins: servers.map(({ origin }) => origin),
    async close() {
      await Promise.all(servers.map(({ close }) => close()));
    },
  };
}

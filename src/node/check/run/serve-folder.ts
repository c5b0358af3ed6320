import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import serveStatic from 'serve-static';

export interface FolderServer {
  origin: string;
  close(): void;
}

/** The library says that all text is UTF-8, which would overrule a page's own `<meta charset>`. */
function dropCharset(response: ServerResponse, path: string): void {
  const types = { 'text/html': /\.s?html?$/i, 'text/javascript': /\.m?js$/i, 'text/css': /\.css$/i };
  const type = Object.entries(types).find(([, pattern]) => pattern.test(path))?.[0];
  if (type) response.setHeader('content-type', type);
}

/** Serves a folder on loopback, without the files whose names begin with a dot. */
export async function serveFolder(folder: string): Promise<FolderServer> {
  const serve = serveStatic(folder, { index: ['index.html', 'index.htm'], setHeaders: dropCharset });
  const server = createServer((request, response) => serve(request, response, () => response.writeHead(404).end()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

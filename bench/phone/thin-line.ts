import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Listening } from '../../demo/network/index.js';

export interface LineTerms {
  bytesPerSecond: number;
  /** In ms. */
  roundTrip: number;
}

/** DNS, TCP and TLS take one each. */
const ROUND_TRIPS_TO_CONNECT = 3;
const PACKET = 1460;

/**
 * A slow connection between the browser and any number of servers on loopback. The browser's own throttling is not
 * used, since it charges nothing for opening a connection, which is what `warm="connect"` saves.
 */
export class ThinLine {
  readonly #terms: LineTerms;
  /** When the packets that have been sent so far will all have arrived. */
  #freeAt = 0;

  constructor(terms: LineTerms) {
    this.#terms = terms;
  }

  /** Gives another origin, which leads to `origin` through this line. */
  async relayTo(origin: string): Promise<Listening> {
    const browsers = new Set<Socket>();
    const relay = createServer({ noDelay: true }, (browser) => {
      browsers.add(browser.on('close', () => browsers.delete(browser)));
      this.#carry(browser, connect(Number(new URL(origin).port), '127.0.0.1'));
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    return {
      origin: `http://127.0.0.1:${(relay.address() as AddressInfo).port}`,
      async close() {
        for (const browser of browsers) browser.destroy();
        await once(relay.close(), 'close');
      },
    };
  }

  async #carry(browser: Socket, server: Socket): Promise<void> {
    const { roundTrip } = this.#terms;
    const hangUp = () => [browser, server].forEach((socket) => socket.destroy());
    browser.on('error', hangUp).on('close', hangUp);
    server.on('error', hangUp);
    await sleep(ROUND_TRIPS_TO_CONNECT * roundTrip);
    // A request is small, so it takes no bandwidth. It is charged the way back too.
    browser.on('data', (request) => setTimeout(() => server.write(request), roundTrip));
    try {
      for await (const answer of server) await this.#send(answer as Buffer, browser);
      browser.end();
    } catch {
      hangUp();
    }
  }

  /** Each connection queues one packet at a time, so those that are busy get equal shares. */
  async #send(bytes: Buffer, browser: Socket): Promise<void> {
    // The line's own time is kept apart from the clock's, so that a timer which fires late costs no bandwidth.
    this.#freeAt = Math.max(this.#freeAt, performance.now());
    for (let start = 0; start < bytes.length && !browser.destroyed; start += PACKET) {
      const packet = bytes.subarray(start, start + PACKET);
      this.#freeAt += (1000 * packet.length) / this.#terms.bytesPerSecond;
      await sleep(Math.max(0, this.#freeAt - performance.now()));
      browser.write(packet);
    }
  }
}

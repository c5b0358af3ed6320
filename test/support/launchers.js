import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import puppeteer from 'puppeteer-core';
import { chromiumOptions, findProgram } from '../../scripts/browsers.js';

/**
 * A launcher that runs each test file in a browser that it has to itself meanwhile, since only a foreground tab gets
 * intersections, focus and unthrottled timers. `start` resolves to `{ open(url), close() }`.
 */
function browserPool(name, start, size) {
  const all = [];
  const idle = [];
  const sessions = new Map();

  function startAnother() {
    // One at a time, or two would choose the same display.
    all.push(Promise.resolve(all.at(-1)).then(start));
    return all.at(-1);
  }

  return {
    name,
    type: 'pool',
    concurrency: size,
    async startSession(id, url) {
      const browser = idle.pop() ?? startAnother();
      sessions.set(id, { url, browser });
      await (await browser).open(url);
    },
    isActive: (id) => sessions.has(id),
    getBrowserUrl: async (id) => sessions.get(id)?.url,
    async stopSession(id) {
      idle.push(sessions.get(id).browser);
      sessions.delete(id);
      return {};
    },
    stop: () => Promise.all(all.map(async (browser) => (await browser).close())),
  };
}

async function startChromium() {
  const browser = await puppeteer.launch({
    ...chromiumOptions(),
    networkEnabled: false,
    defaultViewport: { width: 1280, height: 900 },
  });
  // In the first tab the address bar has the focus.
  const page = await browser.newPage();
  return { open: (url) => page.goto(url), close: () => browser.close() };
}

async function startFirefox() {
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: findProgram('firefox'),
    defaultViewport: { width: 1280, height: 900 },
    // Keeps the browser's own background requests from leaving the machine.
    extraPrefsFirefox: { 'network.dns.disabled': true, 'network.trr.mode': 5 },
  });
  const page = await browser.newPage();
  return { open: (url) => page.goto(url), close: () => browser.close() };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function startWebKit() {
  const port = await freePort();
  const driver = spawn(
    findProgram('xvfb'),
    ['-a', '-s', '-screen 0 1280x900x24', findProgram('webkit'), `--port=${port}`],
    {
      detached: true,
      stdio: 'ignore',
      env: { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: '1' },
    },
  );
  async function command(method, path, body) {
    const { value } = await (
      await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) })
    ).json();
    if (value?.error) throw new Error(`WebKitWebDriver: ${value.error}: ${value.message}`);
    return value;
  }

  // The driver gives no sign of being up but answering.
  while (!(await command('GET', '/status').catch(() => false))) {
    if (driver.exitCode !== null) throw new Error(`WebKitWebDriver exited with ${driver.exitCode}`);
    await sleep(100);
  }
  const { sessionId } = await command('POST', '/session', { capabilities: {} });
  await command('POST', `/session/${sessionId}/window/rect`, { x: 0, y: 0, width: 1280, height: 900 });
  return {
    open: (url) => command('POST', `/session/${sessionId}/url`, { url }),
    close: () => command('DELETE', `/session/${sessionId}`).finally(() => process.kill(-driver.pid)),
  };
}

const BROWSERS = {
  chromium: { title: 'Chromium', start: startChromium, programs: ['chromium'] },
  firefox: { title: 'Firefox', start: startFirefox, programs: ['firefox'] },
  webkit: { title: 'WebKit', start: startWebKit, programs: ['webkit', 'xvfb'] },
};

/** `concurrency` is how many test files run side by side. */
export function launcher(name, concurrency) {
  const browser = BROWSERS[name];
  if (!browser) throw new Error(`BROWSERS takes chromium, firefox and webkit, not "${name}"`);
  // Looked for now, since installing one would use up the time that a browser has to start.
  browser.programs.forEach(findProgram);
  return browserPool(browser.title, browser.start, concurrency);
}

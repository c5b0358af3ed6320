// Finds the browsers that tests and the benchmark drive, and installs Debian's where it may.
import { execFileSync } from 'node:child_process';
import { CHROMIUM, CHROMIUM_FLAGS, isRoot, locate, onPath } from '../src/node/check/visit/find-program.js';

const PROGRAMS = {
  chromium: { ...CHROMIUM, packages: ['chromium'] },
  firefox: { variable: 'FIREFOX_PATH', names: ['firefox-esr', 'firefox'], packages: ['firefox-esr'] },
  webkit: { variable: 'WEBKIT_DRIVER_PATH', names: ['WebKitWebDriver'], packages: ['webkit2gtk-driver'] },
  xvfb: { variable: 'XVFB_RUN_PATH', names: ['xvfb-run'], packages: ['xvfb', 'xauth'] },
};

export const LOOPBACK_ONLY = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost';

/**
 * @param {keyof typeof PROGRAMS} name
 * @returns {string} the path of its executable
 */
export function findProgram(name) {
  const program = PROGRAMS[name];
  try {
    if (!locate(program) && isRoot && onPath(['apt-get'])) install(program.packages);
    const found = locate(program);
    if (found) return found;
    console.error(`No ${name} on PATH. Set ${program.variable}, or run:\n`);
    console.error(`  sudo apt-get install -y ${program.packages.join(' ')}\n`);
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
  }
  return process.exit(1);
}

/** @param {string[]} packages */
function install(packages) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  execFileSync('apt-get', ['update', '-qq'], { stdio: 'inherit', env });
  execFileSync('apt-get', ['install', '-y', '-qq', ...packages], { stdio: 'inherit', env });
}

/** Puppeteer's launch options for a headless Chromium that talks to loopback alone. */
export function chromiumOptions() {
  return { executablePath: findProgram('chromium'), headless: true, args: [...CHROMIUM_FLAGS, LOOPBACK_ONLY] };
}

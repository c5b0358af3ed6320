// This is plain JavaScript, since the test runner's configuration loads it without a compiler.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/**
 * @typedef {object} Program
 * @property {string} variable - the environment variable that may give its path
 * @property {string[]} names - what it is called on PATH
 * @property {string[]} [elsewhere] - where it is installed off PATH
 */

/** @type {Program} */
export const CHROMIUM = {
  variable: 'CHROME_PATH',
  names: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'],
  elsewhere: [
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  ],
};

export const isRoot = process.getuid?.() === 0;

/** The flags for a headless run. Chromium refuses to start its sandbox as root. */
export const CHROMIUM_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-component-update',
  // Each new window would otherwise load its address bar's pop-ups, which takes longer than most pages do.
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup',
  ...(isRoot ? ['--no-sandbox'] : []),
];

/** @param {string[]} names */
export function onPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/**
 * The path of a program's executable, if it is installed. Throws when its variable names a file that is not there.
 * @param {Program} program
 */
export function locate({ variable, names, elsewhere = [] }) {
  const chosen = process.env[variable];
  if (chosen && !existsSync(chosen)) throw new Error(`${variable} is ${chosen}, which does not exist`);
  return chosen || (onPath(names) ?? elsewhere.find(existsSync));
}

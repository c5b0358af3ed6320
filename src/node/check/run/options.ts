import { access, constants, stat } from 'node:fs/promises';
import { validateHeaderName, validateHeaderValue } from 'node:http';
import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import type { NameAndValue } from '../visit/access.js';
import type { Viewport } from '../visit/tab.js';

/** The end of the usage of both `check` and `try`. */
export const OPTIONS_USAGE = `  --viewport WxH       the size of the window (default: 1280x800)
  --timeout SECONDS    how long a page may take to load, and then to finish (default: 30)
  --cookie NAME=VALUE  start with this cookie, to pass a cookie wall or a login (may be repeated)
  --header NAME:VALUE  send this header to the page's own server, and no other (may be repeated)
  --insecure           accept a self-signed certificate
  --root FOLDER        for a FILE, the folder that the site serves as /`;

const OPTIONS = {
  json: { type: 'boolean' },
  report: { type: 'string' },
  viewport: { type: 'string', default: '1280x800' },
  timeout: { type: 'string', default: '30' },
  cookie: { type: 'string', multiple: true },
  header: { type: 'string', multiple: true },
  insecure: { type: 'boolean' },
  root: { type: 'string' },
} as const;

const LONGEST_TIMEOUT = 3600;
/** Chromium refuses a request in which one of these has been replaced. */
const BROWSERS_OWN_HEADER =
  /^(host|connection|keep-alive|content-length|transfer-encoding|te|trailer|upgrade|set-cookie|cookie2|proxy-.*)$/i;

export interface Settings {
  /** The URLs, files and folders, as they were given. */
  places: string[];
  json: boolean;
  report?: string;
  root?: string;
  viewport: Viewport;
  timeLimit: number;
  cookies: NameAndValue[];
  headers: NameAndValue[];
  acceptsAnyCertificate: boolean;
}

function parseViewport(text: string): Viewport {
  const [, width, height] = /^([1-9]\d{1,3})[x×]([1-9]\d{1,3})$/i.exec(text) ?? [];
  if (!width) throw new Error(`--viewport needs a size such as 360x740, not "${text}"`);
  return { width: Number(width), height: Number(height) };
}

function parseTimeout(text: string): number {
  const seconds = Number(text.replace(/s$/, ''));
  if (seconds >= 1 && seconds <= LONGEST_TIMEOUT) return seconds * 1000;
  throw new Error(`--timeout needs a number of seconds from 1 to ${LONGEST_TIMEOUT}, not "${text}"`);
}

// A cookie or a header is often a secret, so these errors do not quote what was given.

/** Takes one cookie, or several as a browser's developer tools show them. */
function parseCookies(text: string): NameAndValue[] {
  return text.split(/;(?=.*\S)/).map((part) => {
    const [, name, value = ''] = /^\s*([^\s=;\p{Cc}]+)=([^;\p{Cc}]*);?\s*$/u.exec(part) ?? [];
    if (!name) throw new Error('--cookie needs a name and a value, such as consent=yes');
    return { name, value: value.trim() };
  });
}

function parseHeader(text: string): NameAndValue {
  const [, name = '', value = ''] = /^\s*([^:]*):\s*(.*)$/.exec(text) ?? [];
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value);
  } catch {
    throw new Error("--header needs a name and a value, such as 'X-Preview: 1'");
  }
  if (BROWSERS_OWN_HEADER.test(name)) throw new Error(`--header cannot set ${name}, which is the browser's own`);
  return { name, value };
}

/** This is found out first, since the visits cannot be repeated for free. */
async function assertWritable(file: string): Promise<void> {
  const existing = await stat(file).catch(() => undefined);
  if (!file || existing?.isDirectory()) throw new Error('--report needs the name of a file');
  await access(existing ? file : dirname(file), constants.W_OK).catch((error: NodeJS.ErrnoException) => {
    throw new Error(`--report cannot write ${file} (${error.code})`);
  });
}

/** Rejects for a mistake in the command. */
export async function readSettings(args: string[]): Promise<Settings> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (!positionals.length) throw new Error('name at least one URL, file or folder');
  if (values.report !== undefined) await assertWritable(values.report);

  const headers = (values.header ?? []).map(parseHeader);
  // The browser writes this header itself, from the cookies that it has.
  const isCookie = ({ name }: NameAndValue) => name.toLowerCase() === 'cookie';
  return {
    places: positionals,
    json: values.json ?? false,
    report: values.report,
    root: values.root,
    viewport: parseViewport(values.viewport),
    timeLimit: parseTimeout(values.timeout),
    cookies: [...(values.cookie ?? []), ...headers.filter(isCookie).map(({ value }) => value)].flatMap(parseCookies),
    headers: headers.filter((header) => !isCookie(header)),
    acceptsAnyCertificate: values.insecure ?? false,
  };
}

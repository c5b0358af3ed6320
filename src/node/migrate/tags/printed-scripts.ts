import type { Page } from '../source/page.js';
import { rangeAt } from '../source/ranges.js';
import { trimmedEnd } from './gaps.js';
import type { Group } from './script.js';

/** A script in server code, where a slot's quotes and end tags would break the string that holds it. */
export interface PrintedScript {
  position: number;
  url?: string;
}

const SCRIPT_TAG =
  /(?:<|&lt;|\\x3c|\\u003c)scr(?:['"]\s*[.+&~]\s*['"])?ipt\b(?:(?!<script|&lt;script)[^])*?(?:\/scr|$|(?=<script|&lt;script))/gi;
const SCRIPT_URL = /(?:https?:)?\/\/[\w.-]+\/[\w./-]*\.js\b/gi;
const ANY_URL = /(?:https?:)?\/\/[\w-]+\.[\w.-]+[\w./-]*/i;
const MAY_BLOCK = /\bsrc\s*=|\.write(ln)?\s*\(|(_AD|_show|FillSlot|Ad|Zone|Banner)\s*\(/;

export function findPrintedScripts({ source, serverCode }: Page): PrintedScript[] {
  return serverCode.flatMap(({ start, end }) => {
    const code = source.slice(start, end);
    const tags = [...code.matchAll(SCRIPT_TAG)].filter(([tag]) => MAY_BLOCK.test(tag) || /\sSRC=/.test(tag));
    // A helper such as `javascript_include_tag` is given the address alone.
    const found = tags.length ? tags : [...code.matchAll(SCRIPT_URL)];
    return found.map(({ 0: text, index }) => ({ position: start + index, url: ANY_URL.exec(text)?.[0] }));
  });
}

/** Whether server code right beside a tag prints an inline script, which may set the tag up or call it. */
export function touchesPrintedCode({ start, end }: Group, { source, masked, serverCode }: Page): boolean {
  const next = /[^ \t\r\n]|$/g;
  next.lastIndex = end;
  return [trimmedEnd(masked, start) - 1, next.exec(masked)!.index].some((position) => {
    const range = rangeAt(serverCode, position);
    return range !== undefined && /<script(?![^<>]{0,500}\ssrc\s*=)[\s>]/i.test(source.slice(range.start, range.end));
  });
}

import { guardPage } from '../patches/route-writes.js';
import { write as writeTag } from '../writers/write-into.js';

/** Appends `html` to `element` as if it stood there during parsing, `document.write` and all. */
export const write: typeof writeTag = (element, html, options) => {
  guardPage();
  return writeTag(element, html, options);
};

export type { ScriptReport, TagReport, WaitReport } from '../engine/tag-report.js';
export type { WriteOptions } from '../writers/write-into.js';

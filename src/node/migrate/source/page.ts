import type { Language } from './language.js';
import type { MaskedSource } from './mask-source.js';
import type { Block } from './template-blocks.js';

/** An element or comment that may be part of a tag, by its place in the source. */
export interface Piece {
  name: string;
  start: number;
  end: number;
  attributes: Map<string, string>;
  /** What stands between its tags, with server template tags blanked out. */
  text: string;
  /** Its siblings, where only white space lies between. */
  previous?: Piece;
  next?: Piece;
}

export interface ScriptPiece extends Piece {
  /** The element around it that cannot hold a slot. */
  obstacle?: string;
  isInHead: boolean;
  /** It is written `<script/>` in HTML, and so takes in whatever follows. */
  isLeftOpen: boolean;
  /** Where the slot starts that it is in already. */
  slot?: number;
}

/** What the markup shows. The stylesheet, the loader and the wrappers of plain slots are seen through. */
export interface Markup {
  scripts: ScriptPiece[];
  /** The code in attributes such as `onload`, which runs as the page loads. */
  loadHandlers: Set<string>;
  /** The code in other `on…` attributes and in `javascript:` links. */
  readerHandlers: Set<string>;
  /** The address of each `<a>`. */
  anchors: string[];
  /** The attributes of `<link>`, `<base>` and `<meta>`, with the name as `element`. */
  links: Map<string, string>[];
  /** Each element's name, `#id` and `.class`, with the place where it is first seen. A `name` counts as an id. */
  selectors: Map<string, number>;
  hasSlots: boolean;
  hasLoader: boolean;
  hasStylesheet: boolean;
  /** For each template of an existing slot that has no nonce, where one would go. */
  templatesWithoutNonce: number[];
  headEnd?: number;
  /** Where the last `</body>` is, or else `</html>`. */
  bodyEnd?: number;
  /** Markup that is added at the end would be neither in a comment, nor in a tag, nor inert. */
  endsInContent: boolean;
}

export interface Page extends Markup, Omit<MaskedSource, 'inert'> {
  source: string;
  language: Language;
  isPartial: boolean;
  /** The file shows all of the page's scripts: it has a body, and takes in no other template. */
  isWhole: boolean;
  blocks: Block[];
  /** Only its blocks reach the reader, as in a child template. */
  isRenderedInParts: boolean;
  lineOf(position: number): number;
}

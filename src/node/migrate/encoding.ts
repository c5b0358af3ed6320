/** A file's text, in a form from which the same bytes can be had again. */
export interface Decoded {
  text: string;
  encode(text: string): Buffer;
  /** Encodes text for a terminal, or for `patch`. */
  encodeForDisplay(text: string): Buffer;
}

/**
 * Markup is ASCII in UTF-8, in every single-byte code page and in Shift_JIS, EUC, GBK and Big5 alike. So outside
 * UTF-16 each byte is taken as one character, and no encoding has to be guessed. Throws for a file that is not text.
 */
export function decode(bytes: Buffer): Decoded {
  const order = utf16Order(bytes);
  const inOrder = (buffer: Buffer) => (order === 'big' ? Buffer.from(buffer).swap16() : buffer);
  const text = order ? inOrder(bytes).toString('utf16le') : bytes.toString('latin1');

  if (text.includes('\0')) throw new Error('is binary, or in UTF-32: it holds NUL bytes');
  if (text.includes('\x1b$B'))
    throw new Error('is in ISO-2022-JP, whose text can look like markup: convert it to UTF-8 first');
  const encode = (changed: string) => inOrder(Buffer.from(changed, order ? 'utf16le' : 'latin1'));
  return { text, encode, encodeForDisplay: order ? (changed) => Buffer.from(changed) : encode };
}

function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes.length < 4 || bytes.length % 2) return undefined;
  const mark = bytes.readUInt16BE();
  // Without a byte-order mark, the first two characters of a page are still ASCII.
  if (mark === 0xfffe || (bytes[0] && !bytes[1] && bytes[2] && !bytes[3])) return 'little';
  if (mark === 0xfeff || (!bytes[0] && bytes[1] && !bytes[2] && bytes[3])) return 'big';
  return undefined;
}

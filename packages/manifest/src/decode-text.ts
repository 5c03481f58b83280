import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import { FormatError, placeAfter } from './format-error.ts';

/** Completes "The text …". Such text can be valid in the encoding that it is taken for, so no decoder refuses it. */
export const ZERO_BYTES = 'has zero bytes (a sign of UTF-32, or of UTF-16 without a byte order mark)';

/** The encoding that a byte order mark at the start names, by the rule of the WHATWG Encoding Standard. */
export function markedEncoding(source: Uint8Array | string): 'utf-8' | 'utf-16le' | 'utf-16be' | null {
  return getBOMEncoding(typeof source === 'string' ? Buffer.from(source.slice(0, 1)) : source);
}

/** A decoder for the text that begins with these bytes. It throws at invalid ones, and drops the mark. */
export function strictDecoder(opening: Uint8Array, unmarked = 'utf-8'): InstanceType<typeof TextDecoder> {
  return new TextDecoder(markedEncoding(opening) ?? unmarked, { fatal: true });
}

/** A file's text without its byte order mark, from UTF-8, marked UTF-16, or a string that may still have one. */
export function decodeText(source: Uint8Array | string): string {
  if (typeof source === 'string') return markedEncoding(source) ? source.slice(1) : source;
  try {
    const text = strictDecoder(source).decode(source);
    if (!text.includes('\0')) return text;
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
  }
  throw undecodable(source);
}

function undecodable(bytes: Uint8Array): FormatError {
  const encoding = markedEncoding(bytes) ?? 'utf-8';
  const shown = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const before = shown.slice(0, shown.search(/[\0\ufffd]/));
  const offset = Buffer.byteLength(before, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  const cause = shown[before.length] === '\0' ? ZERO_BYTES : `is not valid ${encoding.toUpperCase()}`;
  return new FormatError(
    'syntax',
    `The text ${cause} at ${placeAfter(decodeText(before))} (byte ${offset + 1}). Open it and save as UTF-8.`,
  );
}

/** Spells out XML's references to characters past U+FFFF, of which saxen's decoder would keep only 16 bits. */
export function withWideCharacters(xmlText: string): string {
  return xmlText.replace(/&#(x[\da-f]{5,8}|\d{5,8});/gi, (reference, digits: string) => {
    const point = Number(`0${digits}`);
    return point > 0xffff && point <= 0x10ffff ? String.fromCodePoint(point) : reference;
  });
}

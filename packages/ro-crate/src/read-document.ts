import { decodeText, FormatError, type JsonValue, markedEncoding, parseJson } from '@baler/manifest';
import type { Forgiven } from './crate.ts';
import { CrateError } from './crate-error.ts';
import { MAX_CONTAINERS, MAX_CRATE_BYTES, MAX_NESTING } from './limits.ts';

const ZIP_SIGNATURE = [0x50, 0x4b, 0x03, 0x04];

export interface Document extends Omit<Forgiven, 'repeatedIds'> {
  readonly json: JsonValue;
}

export function checkSize(bytes: number): void {
  if (bytes <= MAX_CRATE_BYTES) return;
  throw new CrateError(
    'limit',
    `The crate's metadata is larger than ${MAX_CRATE_BYTES / 2 ** 20} MiB. Describe folders instead of their files, or split it.`,
  );
}

function checkKind(source: Uint8Array | string): void {
  if (typeof source === 'string') return;
  if (!ArrayBuffer.isView(source)) {
    throw new CrateError(
      'invalid',
      'The metadata is neither text nor a Uint8Array. Give the content of the file, unparsed.',
    );
  }
  if (ZIP_SIGNATURE.every((byte, at) => source[at] === byte)) {
    throw new CrateError(
      'unreadable',
      'The file is a zip, not JSON. Unzip it first, or if it is a workbook, end its name with ".xlsx".',
    );
  }
}

function checkContainers(text: string): void {
  let count = 0;
  for (const opener of '{[') {
    for (let at = text.indexOf(opener); at !== -1; at = text.indexOf(opener, at + 1)) count += 1;
  }
  if (count <= MAX_CONTAINERS) return;
  throw new CrateError('limit', `The crate has more than ${MAX_CONTAINERS} objects and lists. Split it.`);
}

function encodingOf(source: Uint8Array | string): Forgiven['encoding'] {
  const marked = markedEncoding(source);
  if (marked === null) return undefined;
  return marked === 'utf-8' ? 'bom' : 'not-utf-8';
}

function parse(text: string): Omit<Document, 'encoding'> {
  try {
    return { json: parseJson(text, { maxDepth: MAX_NESTING }) };
  } catch (error) {
    if (!(error instanceof FormatError && error.kind === 'syntax')) throw error;
    return { json: parseJson(text, { maxDepth: MAX_NESTING, lenient: true }), looseSyntax: true };
  }
}

/** JSON as people save it, within the limits, with a note of what a strict reader would refuse. */
export function readDocument(source: Uint8Array | string): Document {
  checkKind(source);
  checkSize(typeof source === 'string' ? Buffer.byteLength(source) : source.length);
  try {
    const text = decodeText(source);
    checkContainers(text);
    return { ...parse(text), encoding: encodingOf(source) };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new CrateError(error.kind === 'limit' ? 'limit' : 'unreadable', error.message, { cause: error });
  }
}

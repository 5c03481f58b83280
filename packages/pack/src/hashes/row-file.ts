import { createHash } from 'node:crypto';
import {
  displayObject,
  inBatches,
  LineTooLong,
  leadingVersion,
  type ObjectLocation,
  refuseNewer,
  splitLines,
} from '@baler/store';
import { type HashRow, isHashRow } from './hash-row.ts';

const ROW_FILE_FORMAT = 1;
const BLOCK_ROWS = 500;
/** A row with the longest key, every byte of it escaped, is under 8 KiB. */
const MAX_BLOCK_CHARS = BLOCK_ROWS * 8192;
const DIGEST_CHARS = 64;
const END = 'end';

export class DamagedRowFile extends Error {
  override readonly name = 'DamagedRowFile';
}

/**
 * Hash rows as lines: `{"format":1}`, then blocks of rows, then `end`. Each block starts with a SHA-256 of
 * `scope` and itself, so a reader can trust a block before it has seen the rest, and never trusts one that
 * was written for another folder or algorithm.
 */
export async function* encodeRows(
  scope: string,
  rows: Iterable<HashRow> | AsyncIterable<HashRow>,
): AsyncGenerator<Uint8Array> {
  yield Buffer.from(`${JSON.stringify({ format: ROW_FILE_FORMAT })}\n`);
  for await (const block of inBatches(rows, BLOCK_ROWS)) {
    const json = JSON.stringify(block);
    yield Buffer.from(`${seal(scope, json)}${json}\n`);
  }
  yield Buffer.from(`${END}\n`);
}

/** Yields every block up to the first damage, and then throws DamagedRowFile. */
export async function* decodeRows(
  scope: string,
  location: ObjectLocation,
  bytes: AsyncIterable<Uint8Array>,
): AsyncGenerator<HashRow[]> {
  let expecting: 'header' | 'block' | 'nothing' = 'header';
  try {
    for await (const line of splitLines(bytes, MAX_BLOCK_CHARS)) {
      if (expecting === 'header') checkFormat(line, location);
      else if (line !== END) yield decodeBlock(scope, line, location);
      expecting = line === END ? 'nothing' : 'block';
    }
  } catch (error) {
    throw error instanceof LineTooLong ? damaged(location, 'a block is too long') : error;
  }
  if (expecting !== 'nothing') throw damaged(location, 'it is cut short');
}

/** Throws `UnreadableRecord` if a file that starts so was written in a later format. */
export function refuseNewerRows(start: string, location: ObjectLocation): void {
  refuseNewer('hash file', location, leadingVersion(start) ?? 0, ROW_FILE_FORMAT);
}

function seal(scope: string, json: string): string {
  return createHash('sha256').update(scope).update(json).digest('hex');
}

function checkFormat(line: string, location: ObjectLocation): void {
  if (leadingVersion(line) === undefined) throw damaged(location, 'it has no format version');
  refuseNewerRows(line, location);
}

function decodeBlock(scope: string, line: string, location: ObjectLocation): HashRow[] {
  const json = line.slice(DIGEST_CHARS);
  if (!line.startsWith(seal(scope, json))) throw damaged(location, 'a block fails its checksum');
  let rows: unknown;
  try {
    rows = JSON.parse(json);
  } catch {
    throw damaged(location, 'a block is not JSON');
  }
  if (Array.isArray(rows) && rows.every(isHashRow)) return rows;
  throw damaged(location, 'a block does not hold hash rows');
}

function damaged(location: ObjectLocation, cause: string): DamagedRowFile {
  return new DamagedRowFile(`${displayObject(location)} is damaged: ${cause}.`);
}

import { chunkCount, combineChunks } from '@baler/manifest';
import { quote } from '@baler/store';
import type { ChecksumType } from '../request/request.ts';
import { type HashRow, hashRow } from './hash-row.ts';

/**
 * Turns rows in manifest order into one row for each entry: joins a file's chunks, and drops a file that
 * is also a folder, which in this order comes directly before that folder's first file.
 */
export async function* assembleFiles(
  type: ChecksumType,
  rows: AsyncIterable<HashRow> | Iterable<HashRow>,
): AsyncGenerator<HashRow> {
  let held: HashRow | undefined;
  let digests: string[] = [];
  for await (const row of rows) {
    if (held && row.key !== held.key) {
      const isShadowed = row.key[held.key.length] === '/' && row.key.startsWith(held.key);
      if (!isShadowed) yield completed(type, held, digests);
      held = undefined;
      digests = [];
    }
    const expectedChunk = held ? digests.length : 0;
    const follows =
      row.chunk === undefined ? !held : row.chunk === expectedChunk && row.etag === (held ?? row).etag;
    if (!follows) throw new Error(`The hashes of ${quote(row.key)} are repeated or incomplete.`);
    if (row.chunk !== undefined) digests.push(row.hash);
    held ??= row;
  }
  if (held) yield completed(type, held, digests);
}

function completed(type: ChecksumType, first: HashRow, digests: readonly string[]): HashRow {
  if (first.chunk === undefined) return first;
  if (digests.length !== chunkCount(first.size))
    throw new Error(`Chunks of ${quote(first.key)} are missing.`);
  return hashRow(first, combineChunks(type, first.size, digests));
}

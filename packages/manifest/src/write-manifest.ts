import type { JsonObject } from './json-value.ts';
import { checkNextKey } from './logical-key.ts';
import {
  type DirectoryLine,
  directoryLine,
  entryLine,
  headerLine,
  type ManifestEntry,
} from './manifest-lines.ts';

const BLOCK_CHARS = 64 * 1024;

/** A manifest's bytes, in blocks. Entries must come in manifest order. */
export async function* writeManifest(
  header: JsonObject,
  entries: AsyncIterable<ManifestEntry> | Iterable<ManifestEntry>,
  directories: AsyncIterable<DirectoryLine> | Iterable<DirectoryLine> = [],
): AsyncIterable<Uint8Array> {
  let block = headerLine(header);
  const takeBlock = (): Uint8Array => {
    const bytes = Buffer.from(block);
    block = '';
    return bytes;
  };
  for await (const directory of directories) {
    if (block.length >= BLOCK_CHARS) yield takeBlock();
    block += directoryLine(directory);
  }
  let previousKey: string | undefined;
  for await (const entry of entries) {
    if (block.length >= BLOCK_CHARS) yield takeBlock();
    checkNextKey(previousKey, entry.logicalKey);
    previousKey = entry.logicalKey;
    block += entryLine(entry);
  }
  yield takeBlock();
}

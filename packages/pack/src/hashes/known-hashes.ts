import { compareCodePoints, FormatError, parsePhysicalKey, readManifest } from '@baler/manifest';
import { isOurs, openManifest } from '@baler/registry';
import { ExternalSort, inBatches, type Scratch } from '@baler/store';
import type { Packing } from '../packing/packing.ts';
import { wantedBy } from '../request/selection.ts';
import { HashIndex } from './hash-index.ts';
import type { FileVersion, HashRow } from './hash-row.ts';

/** A manifest records no ETag, so its rows can match on a real version id only. */
const NO_ETAG = '';

const MANIFEST_BLOCK_ROWS = 500;

/** In listing order, ready to be joined with the listing. */
export interface KnownHashes {
  readonly rows: AsyncIterable<HashRow>;
  readonly count: number;
}

/** What is already hashed of the files that the request wants. Undefined as soon as that is over `maxRows`. */
export function loadKnownHashes(
  packing: Packing,
  previousTopHash: string | undefined,
  scratch: Scratch,
): Promise<KnownHashes>;
export function loadKnownHashes(
  packing: Packing,
  previousTopHash: string | undefined,
  scratch: Scratch,
  maxRows: number | undefined,
): Promise<KnownHashes | undefined>;
export async function loadKnownHashes(
  packing: Packing,
  previousTopHash: string | undefined,
  scratch: Scratch,
  maxRows = Number.POSITIVE_INFINITY,
): Promise<KnownHashes | undefined> {
  const rows = new ExternalSort<HashRow>((a, b) => compareCodePoints(a.key, b.key), scratch);
  const isWanted = wantedBy(packing.request);
  let count = 0;
  const accept = async (block: HashRow[]): Promise<boolean> => {
    const wanted = block.filter(({ key }) => isWanted(key));
    count += wanted.length;
    if (count <= maxRows) await rows.add(wanted);
    return count <= maxRows;
  };
  const indexIsWhole = await new HashIndex(packing).load(accept);
  // The index is saved before each commit, so a whole one leaves the manifest nothing to add.
  if (!indexIsWhole && count <= maxRows && previousTopHash !== undefined) {
    for await (const block of inBatches(rowsOfManifest(packing, previousTopHash), MANIFEST_BLOCK_ROWS))
      if (!(await accept(block))) break;
  }
  return count <= maxRows ? { rows, count } : undefined;
}

export function describes(row: HashRow, file: FileVersion): boolean {
  if (row.version !== file.version || row.size !== file.size) return false;
  if (row.at?.key !== file.at?.key || row.at?.bucket !== file.at?.bucket) return false;
  return isFromManifest(row) ? file.version !== 'null' : row.etag === file.etag;
}

export function isFromManifest(row: HashRow): boolean {
  return row.etag === NO_ETAG;
}

export async function* rowsOfManifest(packing: Packing, topHash: string): AsyncGenerator<HashRow> {
  const { folder, registry } = packing.target;
  const manifest = await openManifest(packing, registry, topHash);
  if (!manifest) return;
  try {
    for await (const record of readManifest(manifest.body)) {
      // Quilt's engine writes some wrong hashes, so nobody else's are copied. Leaving the loop frees the body.
      if (!isOurs(manifest)) return;
      if (record.kind !== 'entry' || record.entry.hash.type !== packing.request.checksum) continue;
      const { bucket, key, versionId } = parsePhysicalKey(record.entry.physicalKey);
      if (bucket !== folder.bucket || !key.startsWith(folder.prefix) || versionId === undefined) continue;
      const { size, hash } = record.entry;
      yield {
        key: key.slice(folder.prefix.length),
        version: versionId,
        etag: NO_ETAG,
        size,
        hash: hash.value,
      };
    }
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
  }
}

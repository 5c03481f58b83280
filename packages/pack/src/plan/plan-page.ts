import { combineChunks } from '@baler/manifest';
import { forEachConcurrently, type ListedObject, type SortedCursor } from '@baler/store';
import { type FileVersion, type HashRow, hashRow } from '../hashes/hash-row.ts';
import { describes, isFromManifest } from '../hashes/known-hashes.ts';
import { ReadGate } from '../hashes/read-gate.ts';
import { type ReadTask, tasksFor } from '../hashes/shard.ts';
import { mayHaveStoredHash, storedHash } from '../hashes/stored-checksum.ts';
import type { SourcePage } from '../members/list-members.ts';
import type { Packing } from '../packing/packing.ts';

export interface PageWork {
  readonly known: HashRow[];
  readonly tasks: ReadTask[];
  /** Logical keys of files that would have to be read and cannot be. */
  readonly archived: string[];
  /** Files that the hash index does not have yet. */
  unindexed: number;
}

interface Unhashed {
  readonly file: FileVersion;
  readonly object: ListedObject;
  readonly chunks: ReadonlyMap<number, HashRow>;
}

const NO_CHUNKS: ReadonlyMap<number, HashRow> = new Map();

/** Finds the cheapest source of each admitted object's hash. */
export async function planPage(
  packing: Packing,
  objects: SourcePage['objects'],
  knownHashes: SortedCursor<HashRow>,
): Promise<PageWork> {
  const work: PageWork = { known: [], tasks: [], archived: [], unindexed: 0 };
  const toAskNow: Unhashed[] = [];
  for (const object of objects) {
    const key = object.key.slice(packing.target.folder.prefix.length);
    const { versionId: version, etag, size, at } = object;
    const file: FileVersion = { key, version, etag, size, at };
    const rows = (await knownHashes.take(key)).filter((row) => describes(row, file));
    const whole = rows.find((row) => row.chunk === undefined);
    if (!whole || isFromManifest(whole)) work.unindexed += 1;
    if (whole || file.size === 0) {
      work.known.push(hashRow(file, whole?.hash ?? combineChunks(packing.request.checksum, 0, [])));
      continue;
    }
    const chunks = rows.length === 0 ? NO_CHUNKS : new Map(rows.map((row) => [row.chunk ?? 0, row]));
    const mayBeStored = chunks.size === 0 && mayHaveStoredHash(packing.request.checksum, object);
    // A shard normally asks S3 for the stored checksum. A file that would be split among shards, or refused as
    // archived, never reaches one whole, so it is asked about now.
    const cannotWait = object.archived || file.size > packing.tuning.shardMaxBytes;
    if (mayBeStored && cannotWait) toAskNow.push({ file, object, chunks });
    else scheduleReads(packing, work, { file, object, chunks }, mayBeStored);
  }

  const gate = new ReadGate(packing, packing.tuning.readConcurrency);
  const ask = async (unhashed: Unhashed): Promise<void> => {
    const hash = await gate.run(() => storedHash(packing, unhashed.file, gate.slowDown));
    if (hash === undefined) scheduleReads(packing, work, unhashed, false);
    else work.known.push(hashRow(unhashed.file, hash));
  };
  await forEachConcurrently(toAskNow, packing.tuning.readConcurrency, ask, packing.signal);
  return work;
}

function scheduleReads(
  packing: Packing,
  work: PageWork,
  { file, object, chunks }: Unhashed,
  tryStored: boolean,
): void {
  const tasks = tasksFor(file, new Set(chunks.keys()), packing.tuning.shardMaxBytes);
  if (object.archived && tasks.length > 0) work.archived.push(file.key);
  for (const row of chunks.values()) work.known.push(row);
  for (const task of tasks) work.tasks.push(tryStored ? { ...task, tryStored } : task);
}

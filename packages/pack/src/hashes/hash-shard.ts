import { chunkCount, chunkRange, combineChunks } from '@baler/manifest';
import {
  type AbridgedItems,
  AbridgedList,
  forEachConcurrently,
  PackagingError,
  quote,
  StoreError,
} from '@baler/store';
import type { Packing } from '../packing/packing.ts';
import { type HashRow, hashRow } from './hash-row.ts';
import type { ReadGate } from './read-gate.ts';
import { chunkDigest } from './read-listed.ts';
import type { ReadTask, Shard } from './shard.ts';
import { storedHash } from './stored-checksum.ts';

/** Told of each row as soon as it is made, with the bytes that were downloaded for it. */
export type RowListener = (row: HashRow, bytesRead: number) => void;

/** Hashes a shard: one row for a file of one chunk or with a stored checksum, otherwise one for each chunk. */
export async function hashShard(
  packing: Packing,
  shard: Shard,
  gate: ReadGate,
  onRow: RowListener,
): Promise<HashRow[]> {
  const rows: HashRow[] = [];
  const emit: RowListener = (row, bytesRead) => {
    rows.push(row);
    onRow(row, bytesRead);
  };
  const toRead = await takeStoredHashes(packing, shard, gate, emit);

  const archived = new Set<string>();
  const hashChunk = async ([task, chunk]: [ReadTask, number], signal: AbortSignal): Promise<void> => {
    if (archived.has(task.key)) return;
    try {
      const digest = await gate.run(() =>
        chunkDigest(packing, task, chunk, { signal, onThrottled: gate.slowDown }),
      );
      const { start, end } = chunkRange(task.size, chunk);
      const isWholeFile = chunkCount(task.size) === 1;
      const row = isWholeFile
        ? hashRow(task, combineChunks(packing.request.checksum, task.size, [digest]))
        : hashRow(task, digest, chunk);
      emit(row, end - start);
    } catch (error) {
      // No listing shows Intelligent-Tiering's archive tiers. Go on, to name them all at once.
      if (!(error instanceof StoreError && error.kind === 'archived')) throw error;
      archived.add(task.key);
    }
  };
  await forEachConcurrently(chunksOf(toRead), packing.tuning.readConcurrency, hashChunk, packing.signal);

  if (archived.size === 0) return rows;
  throw archivedError(AbridgedList.of([...archived].map(quote)));
}

/** Returns the tasks that still need reading. */
async function takeStoredHashes(
  packing: Packing,
  shard: Shard,
  gate: ReadGate,
  emit: RowListener,
): Promise<Shard> {
  const settled = new Set<ReadTask>();
  const ask = async (task: ReadTask): Promise<void> => {
    const hash = await gate.run(() => storedHash(packing, task, gate.slowDown));
    if (hash === undefined) return;
    settled.add(task);
    emit(hashRow(task, hash), 0);
  };
  const candidates = shard.filter((task) => task.tryStored);
  await forEachConcurrently(candidates, packing.tuning.readConcurrency, ask, packing.signal);
  return shard.filter((task) => !settled.has(task));
}

function* chunksOf(tasks: Shard): Generator<[ReadTask, number]> {
  for (const task of tasks) {
    for (let chunk = task.firstChunk; chunk < task.endChunk; chunk += 1) yield [task, chunk];
  }
}

export function archivedError(keys: AbridgedItems): PackagingError {
  return new PackagingError(
    'ObjectArchived',
    `These files are archived and their hashes are not known: ${new AbridgedList(keys)}. ` +
      'Restore them (aws s3api restore-object) or exclude them, then try again.',
  );
}

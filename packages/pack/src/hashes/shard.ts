import { chunkCount, chunkSizeBytes } from '@baler/manifest';
import type { Tuning } from '../packing/tuning.ts';
import type { FileVersion } from './hash-row.ts';

/** Chunks of one file that are still to be hashed: from `firstChunk` up to, and not including, `endChunk`. */
export interface ReadTask extends FileVersion {
  readonly firstChunk: number;
  readonly endChunk: number;
  /** The task is the whole file, and S3 may have a usable checksum for it. */
  readonly tryStored: boolean;
}

/** A bounded piece of hashing that any process can do. Plain data. */
export type Shard = readonly ReadTask[];

export function taskBytes(task: ReadTask): number {
  const chunkBytes = chunkSizeBytes(task.size);
  return Math.min(task.size, task.endChunk * chunkBytes) - task.firstChunk * chunkBytes;
}

/** Tasks for the chunks that are not `done`, none larger than a shard unless one chunk is. */
export function tasksFor(file: FileVersion, done: ReadonlySet<number>, shardMaxBytes: number): ReadTask[] {
  const chunks = chunkCount(file.size);
  const maxChunks =
    file.size <= shardMaxBytes ? chunks : Math.floor(shardMaxBytes / chunkSizeBytes(file.size));
  const tasks: ReadTask[] = [];
  for (let firstChunk = 0; firstChunk < chunks; firstChunk += 1) {
    if (done.has(firstChunk)) continue;
    let endChunk = firstChunk + 1;
    while (endChunk < chunks && endChunk - firstChunk < maxChunks && !done.has(endChunk)) endChunk += 1;
    const { key, version, etag, size, at } = file;
    tasks.push({ key, version, etag, size, ...(at && { at }), firstChunk, endChunk, tryStored: false });
    firstChunk = endChunk - 1;
  }
  return tasks;
}

/** Largest first, so that a job does not end on one long read with everything else idle. */
export function cutShards(tasks: readonly ReadTask[], tuning: Tuning): Shard[] {
  const shards: ReadTask[][] = [];
  let open: ReadTask[] | undefined;
  let openBytes = 0;
  for (const task of tasks.toSorted((a, b) => b.size - a.size)) {
    const bytes = taskBytes(task);
    if (!open || open.length >= tuning.shardMaxFiles || openBytes + bytes > tuning.shardMaxBytes) {
      open = [];
      openBytes = 0;
      shards.push(open);
    }
    open.push(task);
    openBytes += bytes;
  }
  return shards;
}

import {
  type ChunkedHashType,
  chunkCount,
  chunkRange,
  combineChunks,
  digestOfChunk,
  type ManifestEntry,
} from '@baler/manifest';
import { drain, forEachConcurrently, type StoreContext } from '@baler/store';
import pLimit from 'p-limit';
import { type ByteRange, pinnedBytes } from '../read/pinned-object.ts';
import { checkedBytes, type Intact, pinnedAgain, wrongHash } from '../read/read-entry.ts';
import type { CheckProgress } from '../read/reports.ts';
import type { Rereadable } from '../read/upstream-hashes.ts';

/** Files in hand, and also reads in flight across them. An install holds three descriptors for each at most. */
export const FILE_CONCURRENCY = 64;
const CHUNKS_OF_ONE_FILE = 32;

export interface FileSource extends Rereadable {
  bytes(range?: ByteRange): AsyncIterable<Uint8Array>;
}

export type Gate = <Result>(read: () => Promise<Result>) => Promise<Result>;

/** What the work on one file shares with the rest. */
export interface FileWork {
  readonly gate: Gate;
  readonly signal: AbortSignal;
  /** Reports more of the file as done. */
  advance(bytes: number): void;
}

export function createGate(): Gate {
  return pLimit(FILE_CONCURRENCY);
}

export function pinnedSource(context: StoreContext, entry: ManifestEntry): FileSource {
  return { ...pinnedAgain(context, entry), bytes: (range) => pinnedBytes(context, entry, range) };
}

/** Works on a package's files in parallel, and keeps count. A file is wholly done once `work` returns. */
export async function forEachFile<Item extends ManifestEntry>(
  files: { readonly entries: AsyncIterable<Item>; readonly entryCount: number; readonly bytes: number },
  options: { signal?: AbortSignal | undefined; onProgress?: ((progress: CheckProgress) => void) | undefined },
  work: (entry: Item, shared: FileWork) => Promise<void>,
): Promise<void> {
  const gate = createGate();
  const progress = { files_total: files.entryCount, files_done: 0, bytes_total: files.bytes, bytes_done: 0 };
  const counted = async (entry: Item, signal: AbortSignal): Promise<void> => {
    let leftBytes = entry.size;
    const advance = (bytes: number): void => {
      progress.bytes_done += Math.min(bytes, leftBytes);
      leftBytes = Math.max(0, leftBytes - bytes);
      options.onProgress?.({ ...progress });
    };
    await work(entry, { gate, signal, advance });
    progress.files_done += 1;
    advance(leftBytes);
  };
  await forEachConcurrently(files.entries, FILE_CONCURRENCY, counted, options.signal);
}

/** Hashes a file, its chunks in parallel where the hash type allows. Throws BrokenFile unless it is intact. */
export async function checkFile(entry: ManifestEntry, source: FileSource, work: FileWork): Promise<Intact> {
  const { type } = entry.hash;
  if (type === 'SHA256' || chunkCount(entry.size) <= 1) {
    return work.gate(() => drain(checkedBytes(entry, watched(source.bytes(), work), source)));
  }
  const digests = await chunkDigests(entry, work, (range) =>
    digestOfChunk(type, watched(source.bytes(range), work)),
  );
  return checkDigests(entry, type, digests);
}

export function checkDigests(
  entry: ManifestEntry,
  type: ChunkedHashType,
  digests: readonly string[],
): Intact {
  const value = combineChunks(type, entry.size, digests);
  if (value !== entry.hash.value) throw wrongHash(entry, value);
  return 'intact';
}

export async function chunkDigests(
  { size }: ManifestEntry,
  work: FileWork,
  digestChunk: (range: ByteRange, chunk: number) => Promise<string>,
): Promise<string[]> {
  const digests = new Array<string>(chunkCount(size));
  const fill = (chunk: number, signal: AbortSignal): Promise<void> =>
    work.gate(async () => {
      signal.throwIfAborted();
      digests[chunk] = await digestChunk(chunkRange(size, chunk), chunk);
    });
  await forEachConcurrently(digests.keys(), CHUNKS_OF_ONE_FILE, fill, work.signal);
  return digests;
}

export async function* watched(bytes: AsyncIterable<Uint8Array>, work: FileWork): AsyncGenerator<Uint8Array> {
  for await (const block of bytes) {
    work.signal.throwIfAborted();
    work.advance(block.length);
    yield block;
  }
}

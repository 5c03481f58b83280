import { join } from 'node:path';
import { compareCodePoints } from '@baler/manifest';
import { overwriteRefused } from '@baler/registry';
import {
  type DataEngine,
  displayObject,
  ExternalSort,
  forEachConcurrently,
  type ListedObject,
  listObjects,
  PackagingError,
  quote,
  retryConflicts,
  type Scratch,
  SortedCursor,
  together,
} from '@baler/store';
import { hashFile } from '../hashes/hash-file.ts';
import { type FileVersion, type HashRow, hashRow } from '../hashes/hash-row.ts';
import { describes, loadKnownHashes } from '../hashes/known-hashes.ts';
import { ReadGate } from '../hashes/read-gate.ts';
import type { Packing, Uploaded } from '../packing/packing.ts';
import type { Progress } from '../packing/result.ts';
import { MemoryBudget, OpenFile } from './open-file.ts';
import { uploadFile } from './upload-file.ts';
import { type LocalFile, walkDirectory } from './walk-directory.ts';

/** Each holds a descriptor, and a system may allow only 256. */
const FILES_AT_ONCE = 128;

export interface SyncOptions {
  readonly scratch: Scratch;
  /** Uploads nothing, and reads no file. */
  readonly isDryRun: boolean;
  /** Must be among the files. */
  readonly neededKeys: readonly string[];
  /** Must have succeeded before the first upload. */
  readonly checks: Promise<unknown>;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  readonly onBytesRead?: ((bytes: number) => void) | undefined;
  /** In a dry run: of each file that S3 lacks, or holds in another size. */
  onBytesWritten(bytes: number): void;
}

/** A local file beside what S3 has under its key. */
interface Pair extends LocalFile {
  readonly there: FileVersion | undefined;
  readonly knownHash: string | undefined;
}

const byKey = (a: { key: string }, b: { key: string }): number => compareCodePoints(a.key, b.key);

/** Makes the job's folder hold each of the directory's files, and deletes nothing. */
export async function syncDirectory(
  packing: Packing & DataEngine,
  directory: string,
  options: SyncOptions,
): Promise<Uploaded & { readonly bytes: number }> {
  const { scratch, onProgress } = options;
  const { store, signal, target, request, tuning } = packing;
  const files = new ExternalSort<LocalFile>(byKey, scratch);
  const progress = { files_total: 0, files_done: 0, bytes_total: 0, bytes_done: 0 };
  const lacking = new Set(options.neededKeys);
  const walking = walkDirectory(packing, directory, (file) => {
    lacking.delete(file.key);
    progress.bytes_total += file.size;
    if (++progress.files_total <= tuning.maxEntries) return files.add([file]);
    throw new PackagingError(
      'LimitExceeded',
      `${quote(directory)} has over ${tuning.maxEntries} files, the most in one package. Push its parts one by one.`,
    );
  });
  const asking = together(
    store.versioning(target.folder.bucket, { signal }),
    loadKnownHashes(packing, undefined, scratch),
  );
  const [, [versioning, known]] = await together(together(walking, options.checks), asking);
  if (lacking.size > 0)
    throw new PackagingError(
      'InvalidRequest',
      `The request needs ${[...lacking].map(quote).join(' and ')}, which this push would not upload. Give its path from ${quote(directory)}, and do not exclude it.`,
    );
  if (progress.files_total === 0 && !request.allowEmpty)
    throw new PackagingError(
      'EmptyFolder',
      `There is nothing to push in ${quote(directory)}. Check the path and the globs, or give --allow-empty.`,
    );

  const advance = (files: number, bytes: number): void => {
    progress.files_done += files;
    progress.bytes_done = Math.min(progress.bytes_total, progress.bytes_done + bytes);
    onProgress?.({ ...progress, phase: 'uploading', listed: true });
  };
  const rows = new ExternalSort<HashRow>(byKey, scratch);
  const syncer = {
    packing,
    directory,
    options,
    advance,
    isVersioned: versioning === 'enabled',
    budget: new MemoryBudget(),
    gate: new ReadGate(packing, tuning.readConcurrency),
  };
  let isNew = false;
  const sync = async (pair: Pair, stop: AbortSignal): Promise<void> => {
    if (options.isDryRun) return options.onBytesWritten(pair.there?.size === pair.size ? 0 : pair.size);
    const row = await syncFile({ ...syncer, packing: { ...packing, signal: stop } }, pair, stop);
    isNew ||= row.hash !== pair.knownHash || row.version !== pair.there?.version;
    await rows.add([row]);
    advance(1, 0);
  };
  await forEachConcurrently(pairsOf(packing, files, known.rows), FILES_AT_ONCE, sync, signal);
  return { rows, count: progress.files_total, bytes: progress.bytes_total, isNew };
}

async function* pairsOf(
  packing: Packing,
  files: AsyncIterable<LocalFile>,
  known: AsyncIterable<HashRow>,
): AsyncGenerator<Pair> {
  const { folder } = packing.target;
  const listing = new SortedCursor<ListedObject>(listObjects(packing, folder));
  const hashes = new SortedCursor(known);
  try {
    for await (const file of files) {
      const [object] = await listing.take(folder.prefix + file.key);
      const there = object && {
        key: file.key,
        version: object.versionId,
        etag: object.etag,
        size: object.size,
      };
      const row =
        there &&
        (await hashes.take(file.key)).find((one) => one.chunk === undefined && describes(one, there));
      yield { ...file, there, knownHash: row?.hash };
    }
  } finally {
    await together(listing.close(), hashes.close());
  }
}

interface Syncer {
  readonly packing: Packing & DataEngine;
  readonly directory: string;
  readonly options: SyncOptions;
  readonly isVersioned: boolean;
  readonly budget: MemoryBudget;
  readonly gate: ReadGate;
  advance(files: number, bytes: number): void;
}

function syncFile(syncer: Syncer, pair: Pair, signal: AbortSignal): Promise<HashRow> {
  const { packing, options, advance } = syncer;
  const { key } = pair;
  const to = { bucket: packing.target.folder.bucket, key: packing.target.folder.prefix + key };
  const type = packing.request.checksum;
  const onChunk = (bytes: number, wasSent: boolean): void => {
    if (wasSent) options.onBytesWritten(bytes);
    advance(0, bytes);
  };
  let { there, knownHash } = pair;
  return OpenFile.use(join(syncer.directory, key), type, syncer.budget, (file) =>
    retryConflicts(packing, to, async () => {
      if (there?.size === file.size) {
        const theirs =
          knownHash ??
          (await hashFile(packing, there, true, syncer.gate, (bytes) => options.onBytesRead?.(bytes)));
        if (theirs === (await file.hash(signal))) {
          advance(0, file.size);
          return hashRow(there, theirs);
        }
      }
      if (there && !syncer.isVersioned) throw overwriteRefused(displayObject(to));
      const condition = there ? undefined : ({ ifAbsent: true } as const);
      const sent = await uploadFile(packing, file, { to, type, options: { condition, signal }, onChunk });
      if (sent.kind === 'written')
        return hashRow(
          { key, version: sent.versionId ?? 'null', etag: sent.etag, size: file.size },
          sent.hash,
        );
      // Someone else has written the key, or an answer to this very upload was lost.
      const info = await packing.store.head(to, { signal });
      [there, knownHash] = [
        info && { key, version: info.versionId ?? 'null', etag: info.etag, size: info.size },
        undefined,
      ];
      return 'conflict';
    }),
  );
}

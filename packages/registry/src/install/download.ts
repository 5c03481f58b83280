import { hash, randomUUID } from 'node:crypto';
import { closeSync, constants, fdatasync, openSync, writeSync } from 'node:fs';
import { type FileHandle, lstat, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { chunkCount, digestOfChunk, type ManifestEntry } from '@baler/manifest';
import { drain } from '@baler/store';
import { BrokenFile } from '../read/pinned-object.ts';
import { checkedBytes, type Intact } from '../read/read-entry.ts';
import {
  checkDigests,
  checkFile,
  chunkDigests,
  type FileSource,
  type FileWork,
  watched,
} from '../verify/check-file.ts';
import { ignoreAbsent } from '../verify/disk-names.ts';
import { localSource } from '../verify/local-copy.ts';

/** In the file's name, so that another release's journal is never read. */
const JOURNAL_SUFFIX = '.chunks-v1';
/** Room for the most chunks that a file has, several times over. */
const MAX_JOURNAL_BYTES = 4 * 1024 * 1024;

const flush = promisify(fdatasync);

export interface Download {
  readonly entry: ManifestEntry;
  readonly source: FileSource;
  readonly staging: string;
  readonly work: FileWork;
}

export interface StagedFile {
  /** Holds the whole file, checked and flushed to the disk. */
  readonly path: string;
  readonly state: Intact;
}

export function download(job: Download): Promise<StagedFile> {
  return chunkCount(job.entry.size) <= 1 ? job.work.gate(() => downloadSmall(job)) : downloadLarge(job);
}

async function downloadSmall({ entry, source, staging, work }: Download): Promise<StagedFile> {
  const path = join(staging, randomUUID());
  const file = openSync(path, 'wx');
  try {
    const state = await drain(checkedBytes(entry, written(watched(source.bytes(), work), file, 0), source));
    await flush(file);
    return { path, state };
  } catch (error) {
    await rm(path, { force: true });
    throw error;
  } finally {
    closeSync(file);
  }
}

async function downloadLarge(job: Download): Promise<StagedFile> {
  const path = join(job.staging, hash('sha256', `${job.entry.hash.value} ${job.entry.logicalKey}`));
  const isResumed = (await lstat(path).catch(ignoreAbsent)) !== undefined;
  try {
    return { path, state: await fillChunks(job, path) };
  } catch (error) {
    if (!(error instanceof BrokenFile) || error.problem !== 'changed') throw error;
    await rm(path, { force: true });
    // The chunks of an earlier run may be of an overwrite that has since been undone.
    if (isResumed) return downloadLarge(job);
    throw error;
  }
}

/**
 * Writes chunks in place, in parallel, and notes each one's digest in a journal. A later run keeps a chunk only
 * if the disk still gives that digest, so the journal needs no flushing.
 */
async function fillChunks({ entry, source, work }: Download, path: string): Promise<Intact> {
  const type = entry.hash.type === 'SHA256' ? 'sha2-256-chunked' : entry.hash.type;
  const local = localSource(path);
  return withOwnFile(path, entry.size, 0, (file) =>
    withOwnFile(path + JOURNAL_SUFFIX, MAX_JOURNAL_BYTES, constants.O_APPEND, async (journal) => {
      const noted = new Map(
        (await journal.readFile('utf8')).split('\n').map((line) => [line.split(' ')[0], line.split(' ')[1]]),
      );
      const digests = await chunkDigests(entry, work, async (range, chunk) => {
        const earlier = noted.get(String(chunk));
        if (earlier !== undefined && earlier === (await digestOfChunk(type, local.bytes(range)))) {
          work.advance(range.end - range.start);
          return earlier;
        }
        const digest = await digestOfChunk(
          type,
          written(watched(source.bytes(range), work), file.fd, range.start),
        );
        await journal.write(`\n${chunk} ${digest}`);
        // The disk then works while the other chunks arrive, and not only after the last.
        await file.datasync();
        return digest;
      });
      await file.datasync();
      // A legacy hash cannot be put together from chunks.
      return entry.hash.type === 'SHA256'
        ? checkFile(entry, local, work)
        : checkDigests(entry, type, digests);
    }),
  );
}

/** Opens what an earlier run left, unless it is oversized, or a link through which a write would land elsewhere. */
async function withOwnFile<Result>(
  path: string,
  maxBytes: number,
  flags: number,
  use: (file: FileHandle) => Promise<Result>,
): Promise<Result> {
  const found = await lstat(path).catch(ignoreAbsent);
  if (found && !(found.isFile() && found.nlink === 1 && found.size <= maxBytes))
    await rm(path, { recursive: true });
  const file = await open(path, constants.O_RDWR | constants.O_CREAT | constants.O_NOFOLLOW | flags);
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

/** A write only copies to the system's cache, which costs less than handing the block to another thread. */
async function* written(
  bytes: AsyncIterable<Uint8Array>,
  file: number,
  start: number,
): AsyncGenerator<Uint8Array> {
  let position = start;
  for await (const block of bytes) {
    for (let done = 0; done < block.length; ) {
      done += writeSync(file, block, done, block.length - done, position + done);
    }
    position += block.length;
    yield block;
  }
}

import { hash } from 'node:crypto';
import {
  type ChunkedHashType,
  chunkCount,
  chunkRange,
  combineChunks,
  formatPhysicalKey,
  type ManifestEntry,
} from '@baler/manifest';
import {
  type CopySource,
  type DataEngine,
  displayObject,
  drain,
  type Folder,
  ignoreStoreError,
  type ObjectInfo,
  type ObjectLocation,
  type Part,
  retryConflicts,
  type WriteOptions,
  type WriteOutcome,
} from '@baler/store';
import { BrokenFile, canBeOverwritten, headPinned, pinnedObject } from '../read/pinned-object.ts';
import { readEntry } from '../read/read-entry.ts';
import type { FileWork } from '../verify/check-file.ts';
import { hashFromStored } from './stored-hash.ts';
import { overwriteRefused, writeInParts } from './write-in-parts.ts';

/** On a copy that was made in parts. It tells a later run what the object is, where the store keeps no checksum. */
const ORIGIN_FIELD = 'baler-copy-of';

/** Has S3 copy pinned files into one folder. Their bytes come here only where nothing else can vouch for them. */
export class FileCopier {
  bytesCopied = 0;
  bytesRead = 0;
  readonly #engine: DataEngine;
  readonly #folder: Folder;
  readonly #isVersioned: boolean;
  #partsHaveChecksums = true;

  constructor(engine: DataEngine, folder: Folder, isVersioned: boolean) {
    this.#engine = engine;
    this.#folder = folder;
    this.#isVersioned = isVersioned;
  }

  /** Gives the physical key of the copy, which an earlier run may have made. */
  async copy(entry: ManifestEntry, work: FileWork): Promise<string> {
    const engine = { ...this.#engine, signal: work.signal };
    const to = { bucket: this.#folder.bucket, key: this.#folder.prefix + entry.logicalKey };
    const pinOf = (versionId = 'null'): string => formatPhysicalKey({ ...to, versionId });
    return retryConflicts(engine, to, async () => {
      const there = await engine.store.head(to, engine);
      const isAlike = there?.size === entry.size && !there.archived;
      if (isAlike && (await storedHashOf(engine, entry, to, there)) === entry.hash.value)
        return pinOf(there.versionId);
      const source = await headPinned(engine, entry);
      const pin = pinnedObject(entry);
      const from = { ...pin, versionId: source.versionId && pin.versionId, etag: source.etag };
      if (isAlike && (there.etag === from.etag || there.metadata[ORIGIN_FIELD] === originOf(from))) {
        await this.#vouch(engine, entry, undefined);
        return pinOf(there.versionId);
      }
      if (there && !this.#isVersioned) {
        const candidate = { ...entry, physicalKey: pinOf(there.versionId) };
        if (isAlike && (await this.#read(engine, candidate).then(() => true, isNot)))
          return candidate.physicalKey;
        throw overwriteRefused(displayObject(to));
      }
      const options = { condition: there ? undefined : ({ ifAbsent: true } as const), signal: work.signal };
      const outcome = await (chunkCount(entry.size) > 1
        ? this.#copyInParts(engine, entry, { from, to, options }, work)
        : this.#copyWhole(engine, entry, { from, to, options }));
      return outcome.kind === 'written' ? pinOf(outcome.versionId) : 'conflict';
    });
  }

  async #copyWhole(
    engine: DataEngine,
    entry: ManifestEntry,
    { from, to, options }: Route,
  ): Promise<WriteOutcome> {
    const outcome = await engine.data.copy(from, to, chunkTypeOf(entry), options);
    if (outcome.kind === 'conflict') return outcome;
    this.bytesCopied += entry.size;
    await this.#vouch(engine, entry, hashOfDigests(entry, entry.size === 0 ? [] : [outcome.digest]));
    return outcome;
  }

  /** A copy in one request would get a checksum of the whole, from which Quilt's hash does not follow. */
  #copyInParts(
    engine: DataEngine,
    entry: ManifestEntry,
    { from, to, options }: Route,
    work: FileWork,
  ): Promise<WriteOutcome> {
    const hashType = this.#partsHaveChecksums && entry.hash.type !== 'SHA256' ? entry.hash.type : undefined;
    let wasResumed = false;
    return writeInParts(engine, {
      to: { ...to, hashType },
      size: entry.size,
      options: { ...options, like: from, metadata: { [ORIGIN_FIELD]: originOf(from) } },
      makePart: async (upload, chunk, earlier, signal): Promise<Part | undefined> => {
        const range = chunkRange(entry.size, chunk);
        const part =
          earlier ??
          (await work.gate(() => engine.data.copyPart(upload, chunk, { ...from, ...range }, { signal })));
        this.#partsHaveChecksums &&= part !== 'no-checksums';
        if (part === 'no-checksums') return undefined;
        wasResumed ||= earlier !== undefined;
        if (!earlier) this.bytesCopied += range.end - range.start;
        work.advance(range.end - range.start);
        return part;
      },
      approve: async (parts) => {
        const value = hashOfDigests(
          entry,
          parts.map(({ digest }) => digest),
        );
        // The parts that were there may be of another file.
        if (wasResumed && value !== entry.hash.value) return false;
        await this.#vouch(engine, entry, value);
        return true;
      },
    });
  }

  /** Throws unless the entry's hash may be carried over. `computed` is the hash that S3 found while it copied. */
  async #vouch(engine: DataEngine, entry: ManifestEntry, computed: string | undefined): Promise<void> {
    if (computed === undefined ? !canBeOverwritten(pinnedObject(entry)) : computed === entry.hash.value)
      return;
    await this.#read(engine, entry);
  }

  async #read(engine: DataEngine, entry: ManifestEntry): Promise<void> {
    this.bytesRead += entry.size;
    await drain(readEntry(engine, entry));
  }
}

interface Route {
  readonly from: CopySource;
  readonly to: ObjectLocation;
  readonly options: WriteOptions;
}

function isNot(error: unknown): false {
  if (error instanceof BrokenFile && error.problem === 'changed') return false;
  throw error;
}

function chunkTypeOf({ hash: { type } }: ManifestEntry): ChunkedHashType {
  return type === 'SHA256' ? 'sha2-256-chunked' : type;
}

function hashOfDigests(
  { hash: { type }, size }: ManifestEntry,
  digests: readonly (string | undefined)[],
): string | undefined {
  const known = digests.flatMap((digest) => digest || []);
  return type === 'SHA256' || known.length < digests.length ? undefined : combineChunks(type, size, known);
}

function originOf({ bucket, key, versionId, etag }: CopySource): string {
  return hash('sha256', JSON.stringify([bucket, key, versionId, etag]));
}

async function storedHashOf(
  { store, signal }: DataEngine,
  { hash: { type }, size }: ManifestEntry,
  location: ObjectLocation,
  { etag, versionId }: ObjectInfo,
): Promise<string | undefined> {
  const stored = await store.storedChecksums({ ...location, versionId }, { signal }).catch(ignoreStoreError);
  return stored?.etag === etag && type !== 'SHA256' ? hashFromStored(type, size, stored) : undefined;
}

import { compareCodePoints, EMPTY_META, formatPhysicalKey, type ManifestEntry } from '@baler/manifest';
import { ExternalSort, type Folder, forEachConcurrently, type Scratch, SortedCursor } from '@baler/store';
import { hashFile } from '../hashes/hash-file.ts';
import { HashIndex } from '../hashes/hash-index.ts';
import type { FileVersion, HashRow } from '../hashes/hash-row.ts';
import { describes, rowsOfManifest } from '../hashes/known-hashes.ts';
import { ReadGate } from '../hashes/read-gate.ts';
import { createPacking, type Packing, type Revising } from '../packing/packing.ts';
import { requestFromJson } from '../request/parse-request.ts';
import { folderUri } from '../request/source-uri.ts';

/** An object that an edit adds. `key` is its whole key in the bucket. */
export interface WantedObject extends FileVersion {
  readonly logicalKey: string;
  readonly mayHaveStoredHash: boolean;
  readonly storageClass: string | undefined;
}

/** The objects of one bucket that an edit adds. */
export interface WantedObjects {
  readonly bucket: string;
  /** In listing order. */
  readonly objects: AsyncIterable<WantedObject>;
  /** Folders whose hash index may know them. */
  readonly prefixes: ReadonlySet<string>;
}

export interface HashObjectsOptions {
  /** A revision whose manifest may know them. */
  readonly latest: string | undefined;
  readonly scratch: Scratch;
  /** Hears of each object whose hash is not known, before any is read. Reading needs every answer to be true. */
  mayRead(object: WantedObject): boolean;
  onBytesRead(bytes: number): void;
  onEntry(entry: ManifestEntry): Promise<void>;
}

/** Makes an entry of each object, and reads only those whose hash neither the registry nor S3 has. */
export async function hashObjects(
  job: Revising,
  wanted: WantedObjects,
  options: HashObjectsOptions,
): Promise<void> {
  const { bucket } = wanted;
  const packing = packingOf(job, { bucket, prefix: '' });
  const entryOf = ({ logicalKey, key, version, size }: WantedObject, value: string): Promise<void> => {
    const physicalKey = formatPhysicalKey({ bucket, key, versionId: version });
    return options.onEntry({
      logicalKey,
      physicalKey,
      size,
      hash: { type: packing.request.checksum, value },
      meta: EMPTY_META,
    });
  };
  const unknown = new ExternalSort<WantedObject>(inListingOrder, options.scratch);
  let mayRead = true;
  const known = new SortedCursor(await knownRows(job, wanted, options));
  let rows: HashRow[] = [];
  for await (const object of wanted.objects) {
    if (rows[0]?.key !== object.key) rows = await known.take(object.key);
    const row = rows.find((candidate) => candidate.chunk === undefined && describes(candidate, object));
    if (row) await entryOf(object, row.hash);
    else {
      mayRead = options.mayRead(object) && mayRead;
      await unknown.add([object]);
    }
  }
  await known.close();

  const gate = new ReadGate(packing, packing.tuning.readConcurrency);
  const hash = async (object: WantedObject, signal: AbortSignal): Promise<void> =>
    entryOf(
      object,
      mayRead
        ? await hashFile({ ...packing, signal }, object, object.mayHaveStoredHash, gate, options.onBytesRead)
        : '',
    );
  await forEachConcurrently(unknown, packing.tuning.readConcurrency, hash, packing.signal);
}

export function inListingOrder(a: FileVersion, b: FileVersion): number {
  return compareCodePoints(a.key, b.key);
}

/** The parts that hash a folder take its request. */
function packingOf(job: Revising, folder: Folder): Packing {
  const request = requestFromJson(new Map([['source_prefix', folderUri(folder)]]));
  const target = { ...job.target, folder, nameIsInferred: false, metadataFile: undefined };
  return createPacking(job, { ...job, request, target });
}

/** By whole key, in listing order. */
async function knownRows(
  job: Revising,
  { bucket, prefixes }: WantedObjects,
  { latest, scratch }: HashObjectsOptions,
): Promise<AsyncIterable<HashRow>> {
  const rows = new ExternalSort<HashRow>(inListingOrder, scratch);
  for (const prefix of prefixes) {
    await new HashIndex(packingOf(job, { bucket, prefix })).load(async (block) => {
      await rows.add(block.map((row) => ({ ...row, key: prefix + row.key })));
      return true;
    });
  }
  if (latest !== undefined) await rows.addAll(rowsOfManifest(packingOf(job, { bucket, prefix: '' }), latest));
  return rows;
}

import { posix } from 'node:path';
import { logicalKeyProblem, type ManifestEntry, type PackageRef } from '@baler/manifest';
import {
  byLogicalKey,
  isOurs,
  type MadeFile,
  manifestInfo,
  metaText,
  pinnedObject,
  resolveOwnRevision,
  storedMeta,
  withPackage,
} from '@baler/registry';
import {
  displayFolder,
  displayObject,
  ExternalSort,
  type Folder,
  folderPrefixOf,
  formatBytes,
  listObjects,
  type ObjectRef,
  PackagingError,
  quote,
  unversionedWarning,
  type Warning,
} from '@baler/store';
import { mayHaveStoredHash } from '../hashes/stored-checksum.ts';
import type { Revising } from '../packing/packing.ts';
import { type Addition, isFolderKey } from '../request/edit-request.ts';
import { type HashObjectsOptions, hashObjects, inListingOrder, type WantedObject } from './hash-objects.ts';

/** For all local files of one edit. They are held in memory, and stored in the registry for good. */
export const MAX_LOCAL_FILE_BYTES = 16 * 1024 ** 2;
const HASH_TYPE = 'sha2-256-chunked';

/** Everything that an edit adds, pinned and hashed. It does not depend on which revision is edited. */
export interface Additions {
  readonly added: AsyncIterable<ManifestEntry> | undefined;
  readonly addedHashesAreOurs: boolean;
  readonly madeFiles: readonly MadeFile[];
  readonly warnings: readonly Warning[];
}

export interface AdditionOptions extends Omit<HashObjectsOptions, 'onEntry'> {
  /** The folder that the package is made from, as the head names it. */
  readonly source: string | undefined;
  /** Throws for a bucket whose files may not be pinned. */
  checkBucket(bucket: string): void;
}

type Row = Omit<ManifestEntry, 'meta'> & { readonly meta: string | undefined };

export async function gatherAdditions(
  job: Revising,
  additions: readonly Addition[],
  options: AdditionOptions,
): Promise<Additions> {
  const rows = new ExternalSort<Row>(byLogicalKey, options.scratch);
  const onEntry = (entry: ManifestEntry): Promise<void> =>
    rows.add([{ ...entry, meta: metaText(entry.meta) }]);
  const objects = new ObjectsByBucket(options);
  const madeFiles: MadeFile[] = [];
  let addedHashesAreOurs = true;
  for (const { key, source } of additions) {
    if (source.kind === 'bytes')
      madeFiles.push({ logicalKey: checked(key), bytes: source.bytes, hashType: HASH_TYPE });
    else if (source.kind === 'object')
      await objects.add(
        source.object.bucket,
        folderPrefixOf(source.object.key),
        oneObject(job, key, source.object),
      );
    else if (source.kind === 'folder')
      await objects.add(source.folder.bucket, source.folder.prefix, folderObjects(job, key, source.folder));
    else
      addedHashesAreOurs = (await addPackage(job, key, source.pkg, options, onEntry)) && addedHashesAreOurs;
  }
  refuseBulk(madeFiles);
  for (const [bucket, wanted] of objects.buckets)
    await hashObjects(job, { ...wanted, bucket }, { ...options, onEntry });
  const added =
    madeFiles.length < additions.length ? { [Symbol.asyncIterator]: () => distinctEntries(rows) } : undefined;
  return { added, addedHashesAreOurs, madeFiles, warnings: objects.warnings() };
}

class ObjectsByBucket {
  readonly buckets = new Map<string, { objects: ExternalSort<WantedObject>; prefixes: Set<string> }>();
  readonly #options: AdditionOptions;
  readonly #unversioned = new Set<string>();

  constructor(options: AdditionOptions) {
    this.#options = options;
  }

  async add(bucket: string, prefix: string, objects: AsyncIterable<WantedObject>): Promise<void> {
    const { scratch, source } = this.#options;
    const wanted = this.buckets.get(bucket) ?? {
      objects: new ExternalSort<WantedObject>(inListingOrder, scratch),
      prefixes: new Set(),
    };
    this.buckets.set(bucket, wanted);
    wanted.prefixes.add(prefix);
    if (source && displayFolder({ bucket, prefix }).startsWith(source))
      wanted.prefixes.add(source.slice(displayFolder({ bucket, prefix: '' }).length));
    for await (const object of objects) {
      if (object.version === 'null') this.#unversioned.add(bucket);
      await wanted.objects.add([object]);
    }
  }

  warnings(): Warning[] {
    return Array.from(this.#unversioned, (bucket) => unversionedWarning('Added files', bucket));
  }
}

function asFolder(key: string): string {
  return isFolderKey(key) ? key : `${key}/`;
}

function checked(logicalKey: string): string {
  const problem = logicalKeyProblem(logicalKey);
  if (problem === undefined) return logicalKey;
  throw new PackagingError(
    'BadKeys',
    `${quote(logicalKey)} ${problem}, so a package cannot hold it. Add that file under a key of its own.`,
  );
}

function refuseBulk(files: readonly MadeFile[]): void {
  if (files.reduce((sum, { bytes }) => sum + bytes.length, 0) <= MAX_LOCAL_FILE_BYTES) return;
  throw new PackagingError(
    'LimitExceeded',
    `One edit adds at most ${formatBytes(MAX_LOCAL_FILE_BYTES)} of local files. Upload them to S3, and add them from there.`,
  );
}

async function* oneObject(
  { store, signal }: Revising,
  key: string,
  object: ObjectRef,
): AsyncGenerator<WantedObject> {
  const info = await store.head(object, { signal });
  if (!info)
    throw new PackagingError(
      'NoSuchPath',
      `${quote(displayObject(object))} does not exist. To add a folder, end it in "/".`,
    );
  const logicalKey = checked(isFolderKey(key) ? key + posix.basename(object.key) : key);
  yield {
    logicalKey,
    key: object.key,
    version: info.versionId ?? 'null',
    etag: info.etag,
    size: info.size,
    mayHaveStoredHash: true,
    storageClass: info.storageClass,
  };
}

async function* folderObjects(job: Revising, key: string, folder: Folder): AsyncGenerator<WantedObject> {
  let isEmpty = true;
  for await (const object of listObjects(job, folder)) {
    if (object.key.endsWith('/')) continue;
    isEmpty = false;
    const { versionId: version, etag, size } = object;
    const logicalKey = checked(asFolder(key) + object.key.slice(folder.prefix.length));
    yield {
      logicalKey,
      key: object.key,
      version,
      etag,
      size,
      mayHaveStoredHash: mayHaveStoredHash(HASH_TYPE, object),
      storageClass: object.storageClass,
    };
  }
  if (isEmpty)
    throw new PackagingError(
      'EmptyFolder',
      `There is nothing to add in ${quote(displayFolder(folder))}. Check its spelling and letter case.`,
    );
}

/** With `path=`, it adds that file, or what is in that folder. Gives whether Baler computed the hashes. */
async function addPackage(
  job: Revising,
  key: string,
  ref: PackageRef,
  { checkBucket }: AdditionOptions,
  onEntry: HashObjectsOptions['onEntry'],
): Promise<boolean> {
  const revision = await resolveOwnRevision(job, ref);
  const { path } = revision;
  const placed = (logicalKey: string): string => {
    if (logicalKey === path) return isFolderKey(key) ? key + posix.basename(path) : key;
    return asFolder(key) + logicalKey.slice(path === undefined ? 0 : path.length + 1);
  };
  await withPackage(job, revision, async ({ entries }) => {
    for await (const entry of entries) {
      checkBucket(pinnedObject(entry).bucket);
      await onEntry({ ...entry, logicalKey: placed(entry.logicalKey) });
    }
  });
  const manifest = await manifestInfo(job, revision.registry, revision.topHash);
  return manifest !== undefined && isOurs(manifest);
}

/** Two sources may bring the same file, but not different ones under one key. */
async function* distinctEntries(rows: AsyncIterable<Row>): AsyncGenerator<ManifestEntry> {
  let previous: Row | undefined;
  for await (const row of rows) {
    if (row.logicalKey !== previous?.logicalKey) yield { ...row, meta: storedMeta(row.meta) };
    else if (row.hash.value !== previous.hash.value || row.meta !== previous.meta) {
      throw new PackagingError(
        'BadKeys',
        `Two sources bring different files for ${quote(row.logicalKey)}. Add each into a folder of its own.`,
      );
    }
    previous = row;
  }
}

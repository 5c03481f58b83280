import {
  compareLogicalKeys,
  EMPTY_META,
  FormatError,
  type HashType,
  isJsonObject,
  type JsonObject,
  type ManifestEntry,
  manifestJson,
  manifestKey,
  parseStoredJson,
  readManifest,
  TopHasher,
} from '@baler/manifest';
import { type Engine, ExternalSort, PackagingError, type Scratch, type StoreContext } from '@baler/store';
import { openManifest, storedHeader } from '../manifests/stored-manifest.ts';
import { missingManifest, type PackageArgument, type Revision, resolvePackage } from './resolve.ts';
import { type Globs, Selection } from './selection.ts';

/** A manifest that has been read once and hashes to its name. Call `close` to free its scratch space. */
export interface OpenPackage extends Revision {
  readonly header: JsonObject;
  readonly selection: Selection;
  /** Those of the selection, in manifest order. Can be iterated more than once, and does not touch S3. */
  readonly entries: AsyncIterable<ManifestEntry>;
  readonly entryCount: number;
  readonly bytes: number;
  /** When the manifest was stored. */
  readonly modifiedMs: number;
  /** The manifest's. It changes when the pins do, which the top hash does not. */
  readonly etag: string;
  readonly scratch: Scratch;
  close(): Promise<void>;
}

type Row = readonly [
  logicalKey: string,
  physicalKey: string,
  size: number,
  type: HashType,
  hash: string,
  meta: string,
];

interface Choice extends Globs {
  /** The caller decides whether to call `selection.refuseUnmatched`. */
  readonly mayBeUnmatched?: boolean | undefined;
}

export async function openPackage(
  engine: Engine,
  pkg: PackageArgument,
  globs?: Choice,
): Promise<OpenPackage> {
  return openRevision(engine, await resolvePackage(engine, pkg), globs);
}

export async function withPackage<Result>(
  engine: Engine,
  pkg: PackageArgument,
  use: (opened: OpenPackage) => Promise<Result>,
  globs?: Choice,
): Promise<Result> {
  const opened = await openPackage(engine, pkg, globs);
  try {
    return await use(opened);
  } finally {
    await opened.close();
  }
}

export async function openRevision(
  engine: Engine,
  revision: Revision,
  globs: Choice = {},
): Promise<OpenPackage> {
  const selection = new Selection(revision, globs);
  const scratch = engine.openScratch();
  try {
    const content = await openManifest(engine, revision.registry, revision.topHash);
    if (!content) throw missingManifest(revision);
    const rows = new ExternalSort<Row>((a, b) => compareLogicalKeys(a[0], b[0]), scratch);
    let header = EMPTY_META;
    for await (const record of readManifest(content.body)) {
      if (record.kind === 'header') header = record.header;
      if (record.kind === 'entry') await rows.add([toRow(record.entry)]);
    }
    const totals = await checkTopHash(revision, header, entriesOf(rows), selection);
    if (!globs.mayBeUnmatched) selection.refuseUnmatched();
    const entries = { [Symbol.asyncIterator]: () => entriesOf(rows, selection) };
    const { modifiedMs, etag } = content;
    return {
      ...revision,
      ...totals,
      header,
      selection,
      entries,
      modifiedMs,
      etag,
      scratch,
      close: () => scratch.dispose(),
    };
  } catch (error) {
    await scratch.dispose();
    throw asDamage(revision, error);
  }
}

/** The first line alone, which the top hash has not vouched for. */
export async function readHeader(context: StoreContext, revision: Revision): Promise<JsonObject> {
  const header = await storedHeader(context, revision.registry, revision.topHash).catch((error: unknown) => {
    throw asDamage(revision, error);
  });
  if (header) return header;
  throw missingManifest(revision);
}

export function asDamage(revision: Revision, cause: unknown): unknown {
  if (!(cause instanceof FormatError)) return cause;
  const code = cause.kind === 'limit' ? 'LimitExceeded' : 'DamagedPackage';
  return new PackagingError(code, `${manifestUrl(revision)}: ${cause.message}`, { cause });
}

function manifestUrl({ registry, topHash }: Revision): string {
  return `s3://${registry}/${manifestKey(topHash)}`;
}

async function checkTopHash(
  revision: Revision,
  header: JsonObject,
  entries: AsyncIterable<ManifestEntry>,
  selection: Selection,
): Promise<Pick<OpenPackage, 'entryCount' | 'bytes'>> {
  const hasher = new TopHasher(header);
  const totals = { entryCount: 0, bytes: 0 };
  for await (const entry of entries) {
    hasher.add(entry);
    if (!selection.see(entry.logicalKey)) continue;
    totals.entryCount += 1;
    totals.bytes += entry.size;
  }
  if (hasher.digest() !== revision.topHash) {
    throw new PackagingError(
      'DamagedPackage',
      `The manifest ${manifestUrl(revision)} hashes to ${hasher.digest()}, so it was altered or cut short. ` +
        'Restore an earlier version of it, or package the folder again.',
    );
  }
  return totals;
}

function toRow({ logicalKey, physicalKey, size, hash, meta }: ManifestEntry): Row {
  return [logicalKey, physicalKey, size, hash.type, hash.value, meta.size === 0 ? '' : manifestJson(meta)];
}

async function* entriesOf(rows: AsyncIterable<Row>, selection?: Selection): AsyncGenerator<ManifestEntry> {
  for await (const [logicalKey, physicalKey, size, type, value, metaJson] of rows) {
    if (selection && !selection.has(logicalKey)) continue;
    const meta = metaJson && parseStoredJson(metaJson);
    yield {
      logicalKey,
      physicalKey,
      size,
      hash: { type, value },
      meta: isJsonObject(meta) ? meta : EMPTY_META,
    };
  }
}

import { createHash } from 'node:crypto';
import {
  canonicalJson,
  chunkCount,
  isJsonObject,
  type JsonObject,
  type ManifestEntry,
} from '@baler/manifest';
import { type Engine, PackagingError, type StoreContext } from '@baler/store';
import type { JsonConverter } from './entry-summaries.ts';
import { Findings } from './findings.ts';
import { joinByKey } from './join-by-key.ts';
import { type OpenPackage, withPackage } from './open-package.ts';
import { placeInHistory } from './pointer-search.ts';
import type { DiffReport, MetadataChange, Streamed } from './reports.ts';
import { nameWarnings, type PackageArgument, packageRef, resolvePackage, revisionUri } from './resolve.ts';

/** Deeper objects are compared whole. */
const MAX_CHANGE_DEPTH = 16;
const REAL_VERSION = /\?versionId=(?!null$)./;

type Kind = 'added' | 'removed' | 'changed' | 'incomparable' | 'meta_changed';

export type Difference = Streamed<DiffReport, Kind>;

/** Compares two manifests, and reads no file. The difference can be read until `use` returns. */
export function withDifference<Result>(
  engine: Engine,
  [from, to]: readonly [PackageArgument, PackageArgument],
  convert: JsonConverter,
  use: (difference: Difference) => Promise<Result>,
): Promise<Result> {
  // A folder that only one of the revisions has was added, or removed.
  const choice = { mayBeUnmatched: packageRef(from).path === packageRef(to).path };
  const comparing = (before: OpenPackage) => async (after: OpenPackage) => {
    if (before.entryCount + after.entryCount === 0) after.selection.refuseUnmatched();
    return use(await compare(engine, before, after, convert));
  };
  return withPackage(engine, from, (before) => withPackage(engine, to, comparing(before), choice), choice);
}

/** What one PACKAGE is compared with: a named revision with `latest`, and `latest` with the revision before. */
export async function impliedPair(
  context: StoreContext,
  pkg: PackageArgument,
): Promise<[PackageArgument, PackageArgument]> {
  const ref = packageRef(pkg);
  const { registry, name, path } = ref;
  if (ref.topHash !== undefined || (ref.tag ?? 'latest') !== 'latest') return [ref, { registry, name, path }];
  const latest = await resolvePackage(context, ref);
  const before = (await placeInHistory(context, latest, latest.topHash))?.secondBefore;
  if (before !== undefined)
    return [
      { ...ref, tag: String(before) },
      { ...ref, topHash: latest.topHash },
    ];
  throw new PackagingError(
    'NoSuchPackage',
    `${name} in s3://${registry} has no revision before its latest. Name a second package to compare it with.`,
  );
}

async function compare(
  engine: Engine,
  from: OpenPackage,
  to: OpenPackage,
  convert: JsonConverter,
): Promise<Difference> {
  const findings = new Findings<Kind>(from.scratch);
  for await (const [before, after] of joinByKey(from.entries, to.entries)) {
    engine.signal?.throwIfAborted();
    if (!before) await findings.add('added', after.logicalKey);
    else if (!after) await findings.add('removed', before.logicalKey);
    else {
      const content = compareContent(before, after);
      if (content !== 'same') await findings.add(content, after.logicalKey);
      if (canonicalJson(before.meta) !== canonicalJson(after.meta))
        await findings.add('meta_changed', after.logicalKey);
    }
  }
  return {
    from: revisionUri(from),
    to: revisionUri(to),
    added: findings.keys('added'),
    removed: findings.keys('removed'),
    changed: findings.keys('changed'),
    incomparable: findings.keys('incomparable'),
    meta_changed: findings.keys('meta_changed'),
    metadata: [...changesBetween(from.header, to.header, [], convert)],
    warnings: [...nameWarnings(from), ...nameWarnings(to)],
  };
}

function compareContent(a: ManifestEntry, b: ManifestEntry): 'same' | 'changed' | 'incomparable' {
  if (a.size !== b.size) return 'changed';
  if (a.size === 0 || (a.hash.type === b.hash.type && a.hash.value === b.hash.value)) return 'same';
  const [left, right] = [sha256Rounds(a), sha256Rounds(b)];
  if (left && right) return left.some((value) => right.includes(value)) ? 'same' : 'changed';
  if (a.hash.type === b.hash.type) return 'changed';
  return a.physicalKey === b.physicalKey && REAL_VERSION.test(a.physicalKey) ? 'same' : 'incomparable';
}

/**
 * For a file of one chunk, the legacy hash, the chunked one and Quilt's engine's usual wrong ones are all its
 * SHA-256 hashed up to twice more. So two of them describe one content if more rounds lead from one to the other.
 */
function sha256Rounds({ size, hash }: ManifestEntry): string[] | undefined {
  if (hash.type === 'CRC64NVME' || chunkCount(size) !== 1) return undefined;
  const first = Buffer.from(hash.value, hash.type === 'SHA256' ? 'hex' : 'base64');
  const second = createHash('sha256').update(first).digest();
  return [first, second, createHash('sha256').update(second).digest()].map((digest) =>
    digest.toString('hex'),
  );
}

function* changesBetween(
  from: JsonObject,
  to: JsonObject,
  parent: readonly string[],
  convert: JsonConverter,
): Generator<MetadataChange> {
  for (const key of new Set([...from.keys(), ...to.keys()])) {
    const [before, after] = [from.get(key), to.get(key)];
    const path = [...parent, key];
    if (isJsonObject(before) && isJsonObject(after) && path.length < MAX_CHANGE_DEPTH) {
      yield* changesBetween(before, after, path, convert);
    } else if (
      before === undefined ||
      after === undefined ||
      canonicalJson(before) !== canonicalJson(after)
    ) {
      yield {
        path,
        ...(before !== undefined && { before: convert(before) }),
        ...(after !== undefined && { after: convert(after) }),
      };
    }
  }
}

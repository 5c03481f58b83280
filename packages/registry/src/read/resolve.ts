import {
  FormatError,
  formatPackageUri,
  isTopHash,
  MANIFEST_PREFIX,
  manifestKey,
  type PackageRef,
  parsePackageUri,
  pointerPrefix,
} from '@baler/manifest';
import {
  bucketNameProblem,
  listKeys,
  MAX_ITEMS_NAMED,
  PackagingError,
  quote,
  type StoreContext,
} from '@baler/store';
import { readPointer } from '../commit/pointers.ts';
import { manifestInfo } from '../manifests/stored-manifest.ts';

export interface PackageName {
  readonly registry: string;
  readonly name: string;
}

/** One revision, by its whole hash. `path` narrows it to a file or a folder, and has no final "/". */
export interface Revision extends PackageName {
  readonly topHash: string;
  readonly path?: string | undefined;
}

/** A PACKAGE as users type it, or already parsed. */
export type PackageArgument = string | PackageRef;

export function packageRef(pkg: PackageArgument): PackageRef {
  try {
    return typeof pkg === 'string' ? parsePackageUri(pkg) : pkg;
  } catch (cause) {
    throw cause instanceof FormatError
      ? new PackagingError('InvalidRequest', cause.message, { cause })
      : cause;
  }
}

export function revisionUri({ registry, name, topHash, path }: Revision): string {
  return formatPackageUri({ registry, name, topHash, path });
}

/** Finds the revision and checks that its manifest exists. As in quilt3, a hash is looked up whatever the name. */
export async function resolvePackage(context: StoreContext, pkg: PackageArgument): Promise<Revision> {
  const ref = packageRef(pkg);
  const { registry, name } = ref;
  const topHash = await (ref.topHash
    ? byHash(context, ref, ref.topHash)
    : byTag(context, ref, ref.tag ?? 'latest'));
  const path = ref.path?.replace(/\/$/, '');
  return { registry, name, topHash, ...(path && { path }) };
}

/** Null when the pointer holds something other than a top hash, and undefined when there is no pointer. */
export async function pointedHash(
  context: StoreContext,
  { registry, name }: PackageName,
  tag: number | 'latest',
): Promise<string | null | undefined> {
  try {
    const pointer = await readPointer({ ...context, registry, name }, tag);
    return pointer && (pointer.topHash ?? null);
  } catch (error) {
    if (error instanceof PackagingError && error.code === 'LimitExceeded') return null;
    throw error;
  }
}

async function byTag(context: StoreContext, pkg: PackageName, tag: string): Promise<string> {
  const topHash = await pointedHash(context, pkg, tag === 'latest' ? tag : Number(tag));
  if (topHash === undefined)
    throw (await hasPointers(context, pkg)) ? noSuchTag(pkg, tag) : noSuchPackage(pkg);
  if (topHash === null) throw badPointer(pkg, tag);
  if (await manifestInfo(context, pkg.registry, topHash)) return topHash;
  throw missingManifest({ ...pkg, topHash });
}

async function byHash(context: StoreContext, { registry, name }: PackageName, hash: string): Promise<string> {
  const matches: string[] = [];
  if (!isTopHash(hash)) {
    for await (const { key } of listKeys(context, { bucket: registry, prefix: manifestKey(hash) })) {
      const candidate = key.slice(MANIFEST_PREFIX.length);
      if (isTopHash(candidate) && matches.push(candidate) === MAX_ITEMS_NAMED) break;
    }
  } else if (await manifestInfo(context, registry, hash)) return hash;
  const [only, another] = matches;
  if (only === undefined) {
    throw new PackagingError(
      'NoSuchPackage',
      `s3://${registry} has no revision ${hash}. "baler log" lists the revisions of ${name}.`,
    );
  }
  if (another === undefined) return only;
  throw new PackagingError(
    'AmbiguousHash',
    `Several revisions in s3://${registry} start with ${hash}: ${matches.join(', ')}. Give more of the hash.`,
  );
}

async function hasPointers(context: StoreContext, { registry, name }: PackageName): Promise<boolean> {
  return !(await listKeys(context, { bucket: registry, prefix: pointerPrefix(name) }).next()).done;
}

export function noSuchTag({ registry, name }: PackageName, tag: string): PackagingError {
  return new PackagingError(
    'NoSuchPackage',
    `${name} in s3://${registry} has no pointer ${quote(tag)}. "baler log" lists its revisions.`,
  );
}

export function noSuchPackage({ registry, name }: PackageName): PackagingError {
  return new PackagingError(
    'NoSuchPackage',
    `s3://${registry} has no package ${quote(name)}. "baler ls s3://${registry}" lists its packages.`,
  );
}

export function badPointer({ registry, name }: PackageName, tag: string): PackagingError {
  return new PackagingError(
    'DamagedPackage',
    `The pointer s3://${registry}/${pointerPrefix(name)}${tag} does not hold a top hash. ` +
      'Restore it, or name a revision by its hash.',
  );
}

export function missingManifest({ registry, topHash }: Revision): PackagingError {
  return new PackagingError(
    'DamagedPackage',
    `A pointer names the manifest s3://${registry}/${manifestKey(topHash)}, which is gone. ` +
      'Restore it, or package the folder again.',
  );
}

/** The bucket in `s3://bucket`, `s3://bucket/` or a bare name. */
export function parseRegistry(text: string): string {
  const bucket = text
    .trim()
    .replace(/^s3:\/\//i, '')
    .replace(/\/$/, '');
  const problem = bucket.includes('/')
    ? `${quote(text)} is not a registry. Name a whole bucket, as in s3://lab-data.`
    : bucketNameProblem(bucket);
  if (problem === undefined) return bucket;
  throw new PackagingError('InvalidRequest', problem);
}

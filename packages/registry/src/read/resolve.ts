import {
  FormatError,
  formatPackageUri,
  isPointerName,
  isTopHash,
  MANIFEST_PREFIX,
  manifestKey,
  type PackageRef,
  packageNameProblem,
  parsePackageUri,
  pointerPrefix,
} from '@baler/manifest';
import {
  AbridgedList,
  bucketNameProblem,
  listKeys,
  MAX_ITEMS_NAMED,
  PackagingError,
  quote,
  type StoreContext,
} from '@baler/store';
import { readHead } from '../commit/head-record.ts';
import { manifestInfo } from '../manifests/stored-manifest.ts';
import { findOwner, ignoreDenial, type PackageName, placeInHistory, pointedHash } from './pointer-search.ts';
import type { CheckWarning } from './reports.ts';

/** Stands for the name of a revision whose package was not found. */
const NO_NAME = 'unnamed/revision';

/** One revision, by its whole hash. `path` narrows it to a file or a folder, and has no final "/". */
export interface Revision extends PackageName {
  readonly topHash: string;
  readonly path?: string | undefined;
  /** The name that was given, if the hash is not in its history. `name` is then the hash's own package, or neutral. */
  readonly mistakenName?: string | undefined;
  readonly ignored?: PackageRef['ignored'];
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

/** Whether the text is TEAM/NAME, with whatever may follow the name in a URI. */
export function isShortName(text: string): boolean {
  return packageNameProblem(text.replace(/[@:&].*/s, '')) === undefined;
}

/** A PACKAGE as users type it: a URI, or a short name that is looked up in `registry`. */
export function namedPackage(text: string, registry: string | undefined): PackageRef {
  if (!isShortName(text)) return packageRef(text);
  if (registry) return packageRef(`quilt+s3://${parseRegistry(registry)}#package=${text}`);
  throw new PackagingError(
    'InvalidRequest',
    `${quote(text)} does not say which registry it is in. Give --registry, set BALER_REGISTRY, ` +
      'or write quilt+s3://BUCKET#package=TEAM/NAME.',
  );
}

/** The Unix second by which the revision was named, if it was named by a time. A hash takes precedence. */
export function namedSecond({ topHash, tag = '' }: PackageRef): number | undefined {
  return topHash === undefined && /^\d+$/.test(tag) ? Number(tag) : undefined;
}

export function revisionUri({ registry, name, topHash, path }: Revision): string {
  return formatPackageUri({ registry, name, topHash, path });
}

/**
 * Finds the revision and checks that its manifest exists. As in quilt3, a hash is looked up whatever the name.
 * The revision never bears a name that it is known not to have, so pass on its `nameWarnings`.
 */
export async function resolvePackage(context: StoreContext, pkg: PackageArgument): Promise<Revision> {
  const ref = packageRef(pkg);
  const { registry, name, ignored } = ref;
  const topHash = await (ref.topHash
    ? byHash(context, ref, ref.topHash)
    : byTag(context, ref, ref.tag ?? 'latest'));
  const path = ref.path?.replace(/\/$/, '');
  const revision = { registry, name, topHash, ...(path && { path }), ...(ignored && { ignored }) };
  if (!ref.topHash || !(await isForeign(context, revision).catch(ignoreDenial))) return revision;
  const owner = await findOwner(context, registry, topHash).catch(ignoreDenial);
  // A revision that was published between the two searches is found under the very name that was given.
  return owner === name ? revision : { ...revision, name: owner ?? NO_NAME, mistakenName: name };
}

/** For work that writes, which must not take another package's revision for the one that was named. */
export async function resolveOwnRevision(context: StoreContext, pkg: PackageArgument): Promise<Revision> {
  const revision = await resolvePackage(context, pkg);
  refuseForeign(revision);
  return revision;
}

/** For work on whole revisions, which must not seem to have been done to one file or folder. */
export function refusePath({ path }: PackageRef, command: string): void {
  if (path !== undefined)
    throw new PackagingError(
      'InvalidRequest',
      `"${command}" takes a whole revision. Leave out "path=${path}".`,
    );
}

export function refuseForeign(revision: Revision): void {
  if (revision.mistakenName !== undefined) throw new PackagingError('NotARevision', mistake(revision));
}

export function nameWarnings(revision: Revision): CheckWarning[] {
  const warnings = parameterWarnings(revision);
  if (revision.mistakenName === undefined) return warnings;
  return [
    ...warnings,
    { code: 'OtherPackage', message: `${mistake(revision)} It is read as ${revisionUri(revision)}.` },
  ];
}

export function parameterWarnings({ ignored }: Pick<PackageRef, 'ignored'>): CheckWarning[] {
  if (ignored === undefined) return [];
  const names = AbridgedList.of(ignored.map((name) => quote(name)));
  const message = `These parameters of the URI were ignored: ${names}. Baler knows "package", "path" and "catalog".`;
  return [{ code: 'UnknownParameter', message }];
}

function mistake({ name, topHash, mistakenName }: Revision): string {
  const owner = name === NO_NAME ? 'and no package that has it was found' : `but of ${name}`;
  return `${topHash} is not a revision of ${mistakenName}, ${owner}. Check the name and the hash with "baler log".`;
}

async function isForeign(context: StoreContext, revision: Revision): Promise<boolean> {
  if ((await pointedHash(context, revision, 'latest')) === revision.topHash) return false;
  return (await placeInHistory(context, revision, revision.topHash)) === undefined;
}

async function byTag(context: StoreContext, pkg: PackageName, tag: string): Promise<string> {
  const topHash = isPointerName(tag)
    ? await pointedHash(context, pkg, tag === 'latest' ? tag : Number(tag))
    : (await readHead({ ...context, ...pkg }))?.value.tags?.find((named) => named.tag === tag)?.top_hash;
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
    isPointerName(tag)
      ? `${name} in s3://${registry} has no pointer ${quote(tag)}. "baler log" lists its revisions.`
      : `${name} in s3://${registry} has no tag ${quote(tag)}. "baler tag ls" lists its tags.`,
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
export function parseRegistry(text: string | undefined): string {
  if (!text)
    throw new PackagingError(
      'InvalidRequest',
      'Name a registry, as in s3://lab-data, or set BALER_REGISTRY.',
    );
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

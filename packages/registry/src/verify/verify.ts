import { resolve } from 'node:path';
import type { ManifestEntry } from '@baler/manifest';
import { type AbridgedList, type Engine, PackagingError, quote } from '@baler/store';
import { Findings, misrecordedWarnings } from '../read/findings.ts';
import type { OpenPackage } from '../read/open-package.ts';
import { BrokenFile, canBeOverwritten, headPinned, pinnedObject } from '../read/pinned-object.ts';
import type { Intact } from '../read/read-entry.ts';
import type { CheckProgress, CheckWarning, FileProblem, Streamed, VerifyReport } from '../read/reports.ts';
import { nameWarnings, revisionUri } from '../read/resolve.ts';
import { checkFile, type FileWork, forEachFile, pinnedSource } from './check-file.ts';
import { findLocalExtras, findStoredExtras } from './extra-files.ts';
import { checkLocalFile, isFolder } from './local-copy.ts';

export const FILE_PROBLEMS = ['missing', 'changed', 'archived', 'unreadable'] as const;

type Kind = FileProblem | 'extra' | 'misrecorded' | 'rewritten';

export type Verification = Streamed<VerifyReport, Kind | 'problems'>;

export interface VerifyOptions {
  /** A local copy to check in place of the objects in S3. */
  readonly dir?: string | undefined;
  /** Checks presence and size, and hashes nothing. */
  readonly quick?: boolean | undefined;
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
}

export async function verifyPackage(
  engine: Engine,
  pkg: OpenPackage,
  options: VerifyOptions = {},
): Promise<Verification> {
  const dir = options.dir === undefined ? undefined : await existingDirectory(options.dir);
  const findings = new Findings<Kind>(pkg.scratch);
  await forEachFile(pkg, { ...options, signal: engine.signal }, async (entry, work) => {
    try {
      const state = await checkEntry(
        { ...engine, signal: work.signal },
        pkg,
        entry,
        { ...options, dir },
        work,
      );
      if (state !== 'intact') await findings.add(state, entry.logicalKey);
    } catch (error) {
      if (!(error instanceof BrokenFile)) throw error;
      await findings.add(error.problem, entry.logicalKey, error.reason);
    }
  });
  const onExtra = (logicalKey: string): Promise<void> => findings.add('extra', logicalKey);
  const listingWarnings = await (dir === undefined
    ? findStoredExtras(engine, pkg, onExtra)
    : findLocalExtras(engine, pkg, dir, onExtra));
  return {
    ok: findings.count(...FILE_PROBLEMS) === 0 && (dir === undefined || findings.count('extra') === 0),
    uri: revisionUri(pkg),
    entries: pkg.entryCount,
    bytes: pkg.bytes,
    missing: findings.keys('missing'),
    changed: findings.keys('changed'),
    archived: findings.keys('archived'),
    unreadable: findings.keys('unreadable'),
    extra: findings.keys('extra'),
    misrecorded: findings.keys('misrecorded'),
    rewritten: findings.keys('rewritten'),
    problems: findings.of(...FILE_PROBLEMS),
    warnings: [
      ...nameWarnings(pkg),
      ...misrecordedWarnings(await findings.abridged('misrecorded')),
      ...rewrittenWarnings(await findings.abridged('rewritten')),
      ...listingWarnings,
    ],
  };
}

/** The same bytes may have been uploaded again, so this is a reason to hash the file and not a verdict. */
export function wasRewritten(
  pkg: Pick<OpenPackage, 'modifiedMs'>,
  entry: ManifestEntry,
  objectModifiedMs: number,
): boolean {
  return entry.size > 0 && objectModifiedMs > pkg.modifiedMs && canBeOverwritten(pinnedObject(entry));
}

async function checkEntry(
  engine: Engine,
  pkg: OpenPackage,
  entry: ManifestEntry,
  { dir, quick }: VerifyOptions,
  work: FileWork,
): Promise<Intact | 'rewritten'> {
  if (dir !== undefined) return checkLocalFile(dir, entry, quick ? undefined : work);
  if (!quick) return checkFile(entry, pinnedSource(engine, entry), work);
  return wasRewritten(pkg, entry, (await headPinned(engine, entry)).modifiedMs) ? 'rewritten' : 'intact';
}

async function existingDirectory(dir: string): Promise<string> {
  if (await isFolder(dir)) return resolve(dir);
  throw new PackagingError(
    'InvalidRequest',
    `${quote(dir)} is not a directory. Name the one that holds the copy.`,
  );
}

export function rewrittenWarnings(files: AbridgedList): CheckWarning[] {
  if (files.count === 0) return [];
  const message =
    `These files are not pinned to a version and were written after the package was made: ${files}. ` +
    'Only a full check can tell whether they changed.';
  return [{ code: 'RewrittenFiles', message }];
}

import { renameSync } from 'node:fs';
import { mkdir, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type Engine, fold, messageOf, PackagingError, quote } from '@baler/store';
import { lookalikeWarnings } from '../manifests/lookalike-keys.ts';
import { Findings, misrecordedWarnings } from '../read/findings.ts';
import type { OpenPackage } from '../read/open-package.ts';
import { BrokenFile } from '../read/pinned-object.ts';
import type { Intact } from '../read/read-entry.ts';
import type {
  CheckProgress,
  CheckWarning,
  InstallProblem,
  InstallReport,
  Streamed,
} from '../read/reports.ts';
import { nameWarnings, revisionUri } from '../read/resolve.ts';
import { type FileSource, type FileWork, forEachFile, pinnedSource } from '../verify/check-file.ts';
import { diskErrorCode, diskNameProblem } from '../verify/disk-names.ts';
import { checkLocalFile } from '../verify/local-copy.ts';
import { stagingName } from '../verify/staging.ts';
import { FILE_PROBLEMS } from '../verify/verify.ts';
import { type NameFolding, type PlannedEntry, probeFolding, withRivals } from './collisions.ts';
import { Blocked, destinationRoot, makeFolders, occupant } from './destination.ts';
import { download } from './download.ts';

const INSTALL_PROBLEMS = [...FILE_PROBLEMS, 'blocked'] as const;
/** These would fail every other file too. */
const WHOLE_DISK_ERRORS = ['ENOSPC', 'EDQUOT', 'EROFS', 'EIO', 'EMFILE', 'ENFILE'];

export type Installation = Streamed<InstallReport, 'problems'>;

export interface InstallOptions {
  /** Replaces files that differ from the package's. */
  readonly force?: boolean | undefined;
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
  /** Taken from the disk unless given. */
  readonly folding?: NameFolding | undefined;
}

interface Run {
  readonly engine: Engine;
  readonly root: string;
  /** Holds files until they are whole. It is inside `root`, so that they arrive by a rename. */
  readonly staging: string;
  readonly foldedStagingName: string;
  readonly force: boolean;
  readonly findings: Findings<InstallProblem | 'misrecorded'>;
  readonly totals: { kept: number; bytes_read: number };
}

/** Installs every file that it can, and reports the rest. Running it again takes up where it stopped. */
export async function installPackage(
  engine: Engine,
  pkg: OpenPackage,
  directory: string,
  options: InstallOptions = {},
): Promise<Installation> {
  const root = destinationRoot(directory);
  const staging = stagingName(pkg);
  const run: Run = {
    engine,
    root,
    staging: join(root, staging),
    foldedStagingName: fold(staging),
    force: options.force ?? false,
    findings: new Findings(pkg.scratch),
    totals: { kept: 0, bytes_read: 0 },
  };
  try {
    await mkdir(root, { recursive: true });
    makeFolders(root, `${staging}/`);
    const entries = withRivals(pkg, options.folding ?? (await probeFolding(engine, run.staging)));
    await forEachFile({ ...pkg, entries }, { ...options, signal: engine.signal }, (entry, work) =>
      installOrReport(run, entry, work),
    );
    // Large files that may yet be restored or permitted keep their chunks.
    if (run.findings.count('archived', 'unreadable') === 0)
      await rm(run.staging, { recursive: true, force: true });
  } catch (cause) {
    if (!(cause instanceof Blocked) && !diskErrorCode(cause)) throw cause;
    const message = `Cannot install into ${quote(root)}: ${messageOf(cause)}\nOnce that is put right, the same command goes on from here.`;
    throw new PackagingError('InstallRefused', message, { cause });
  } finally {
    await rmdir(run.staging).catch(() => undefined);
  }
  return report(run, pkg);
}

async function installOrReport(run: Run, entry: PlannedEntry, work: FileWork): Promise<void> {
  const { findings } = run;
  try {
    if ((await installFile(run, entry, work)) === 'misrecorded')
      await findings.add('misrecorded', entry.logicalKey);
  } catch (error) {
    if (error instanceof BrokenFile) return findings.add(error.problem, entry.logicalKey, error.reason);
    const code = diskErrorCode(error);
    if (!(error instanceof Blocked) && (code === undefined || WHOLE_DISK_ERRORS.includes(code))) throw error;
    await findings.add('blocked', entry.logicalKey, messageOf(error));
  }
}

async function installFile(run: Run, entry: PlannedEntry, work: FileWork): Promise<Intact> {
  const { root, staging } = run;
  const { logicalKey, rival } = entry;
  const problem = diskNameProblem(root, logicalKey);
  if (problem !== undefined) throw new Blocked(problem);
  if (rival !== undefined) {
    throw new Blocked(
      `It would collide with ${quote(rival)} on this disk. Install each with path=, into a directory of its own.`,
    );
  }
  // Such a file could take the place of one that has been checked.
  if (fold(logicalKey).startsWith(run.foldedStagingName))
    throw new Blocked(
      'Its name is that of the folder that this install works in. Install it alone, with path=.',
    );
  const kept = await keptCopy(run, entry, work);
  if (kept) return kept;

  const source = counted(run, pinnedSource({ ...run.engine, signal: work.signal }, entry));
  const staged = await download({ entry, source, staging, work });
  makeFolders(root, logicalKey);
  // A download can take hours, so the place is looked at again.
  if (!run.force && occupant(root, logicalKey)) throw differs();
  renameSync(staged.path, join(root, logicalKey));
  return staged.state;
}

/** Undefined when the place is free, or holds something that may be replaced. */
async function keptCopy(
  { root, force, totals }: Run,
  entry: PlannedEntry,
  work: FileWork,
): Promise<Intact | undefined> {
  const found = occupant(root, entry.logicalKey);
  if (!found) return undefined;
  if (found.isDirectory()) throw new Blocked('A folder has its name. Move it away.');
  try {
    const state = await checkLocalFile(root, entry, work);
    totals.kept += 1;
    return state;
  } catch (error) {
    if (!(error instanceof BrokenFile)) throw error;
    if (force) return undefined;
    throw error.problem === 'unreadable' ? new Blocked(error.reason) : differs();
  }
}

function differs(): Blocked {
  return new Blocked(
    'A different file is there, and was left alone. Move it away, or replace it with --force.',
  );
}

function counted({ totals }: Run, source: FileSource): FileSource {
  return {
    ...source,
    async *bytes(range): AsyncGenerator<Uint8Array> {
      for await (const block of source.bytes(range)) {
        totals.bytes_read += block.length;
        yield block;
      }
    },
  };
}

async function report({ root, findings, totals }: Run, pkg: OpenPackage): Promise<Installation> {
  const failed = await findings.abridged(...INSTALL_PROBLEMS);
  const lookalikes = await lookalikeWarnings(pkg.entries, pkg.scratch);
  const code = findings.count(...FILE_PROBLEMS) > 0 ? 'BrokenFile' : 'InstallRefused';
  return {
    status: failed.count === 0 ? 'installed' : 'failed',
    uri: revisionUri(pkg),
    directory: root,
    entries: pkg.entryCount,
    bytes: pkg.bytes,
    ...totals,
    problems: findings.of(...INSTALL_PROBLEMS),
    warnings: [
      ...nameWarnings(pkg),
      ...misrecordedWarnings(await findings.abridged('misrecorded')),
      ...lookalikes.map(({ message }): CheckWarning => ({ code: 'LookalikeKeys', message })),
    ],
    ...(failed.count > 0 && {
      error: {
        code,
        message: `These files were not installed: ${failed}. Each has its reason in the report.`,
      },
    }),
  };
}

import { stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import {
  archiveLocation,
  type CrateLocation,
  directoryLocation,
  folderLocation,
  isCrateArchive,
  packageLocation,
  type RevisionOptions,
  unlessAbsent,
} from '@baler/exchange';
import { parseSourcePrefix } from '@baler/pack';
import type { CheckWarning } from '@baler/registry';
import { ADDITIONAL_WORKBOOK_FILE, isWorkbookName, METADATA_FILE, metadataFileKind } from '@baler/ro-crate';
import { type Engine, quote } from '@baler/store';
import { type Invocation, UsageError, type Verdict } from '../command.ts';
import { inspecting } from '../inspect/inspecting.ts';
import type { RegistryFlags } from '../inspect/package-flags.ts';
import { packageUnlessPath } from '../inspect/package-or-path.ts';

/** Runs a command on WHERE: a directory, a metadata file, a zip, an S3 folder or a package. */
export function atLocation(
  where: string,
  revision: RevisionOptions & RegistryFlags,
  invocation: Invocation,
  work: (location: CrateLocation, engine: Engine) => Promise<Verdict>,
): Promise<Verdict> {
  return inspecting(invocation, async (engine) => {
    const pkg = await packageUnlessPath(where, revision);
    const onWarning = (warning: CheckWarning): void => invocation.output.warnings([warning]);
    if (pkg) return work(packageLocation(engine, pkg, { ...revision, onWarning }), engine);
    if (revision.message !== undefined || revision.workflow !== undefined) {
      throw new UsageError(
        `--message and --workflow are for a package's revision, and ${quote(where)} is no package.`,
      );
    }
    return work(/^s3:\/\//i.test(where) ? inS3(engine, where) : await onDisk(engine, where), engine);
  });
}

/** The file with the usual name stands for its folder, as does the workbook that adds to it. Any other is read alone. */
function lone(name: string): string | undefined {
  return name === METADATA_FILE || name === ADDITIONAL_WORKBOOK_FILE ? undefined : name;
}

function inS3(engine: Engine, where: string): CrateLocation {
  const isWhole =
    where.endsWith('/') ||
    ((metadataFileKind(where) !== undefined || isWorkbookName(where)) && where.split('/').length > 3);
  const { folder, lastComponent } = parseSourcePrefix(isWhole ? where : `${where}/`).decoded;
  return folderLocation(engine, folder, lone(lastComponent || METADATA_FILE));
}

async function onDisk(engine: Engine, where: string): Promise<CrateLocation> {
  const info = await unlessAbsent(stat(where));
  if (info?.isDirectory()) return directoryLocation(where);
  if (info?.isFile() && isCrateArchive(where)) return archiveLocation(engine, where);
  const isNewFile =
    !info && metadataFileKind(where) && (await unlessAbsent(stat(dirname(where))))?.isDirectory();
  if (info?.isFile() || isNewFile) return directoryLocation(dirname(where), lone(basename(where)));
  throw new UsageError(
    `There is no directory or file ${quote(where)}. Name one, an s3:// folder or a quilt+s3:// package.`,
  );
}

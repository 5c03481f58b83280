import type { ExportFormat } from '@baler/engine/export/formats';
import type { ExportReport } from '@baler/engine/export/report';
import { saveExport } from '@baler/engine/export/save-export';
import { asFinal } from '@baler/engine/failure';
import { collect } from '@baler/engine/flow/collect';
import { auditRegistry } from '@baler/engine/packages/audit';
import { withDifference } from '@baler/engine/packages/diff';
import { entrySummaries } from '@baler/engine/packages/entry-summaries';
import { installPackage } from '@baler/engine/packages/install/install';
import { type PackageReader, withPackage } from '@baler/engine/packages/open-package';
import { listPackages, listRevisions } from '@baler/engine/packages/registry';
import { parseRegistry } from '@baler/engine/packages/registry-name';
import type {
  AuditReport,
  CheckProgress,
  DiffReport,
  EntrySummary,
  InstallReport,
  PackageSummary,
  RevisionSummary,
  VerifyReport,
} from '@baler/engine/packages/reports';
import { packageRef } from '@baler/engine/packages/resolve';
import { verifyPackage } from '@baler/engine/packages/verify';
import { toPlainJson } from '@baler/manifest';
import { sharedAwsEngine } from '../aws-engine.ts';

export interface ReadOptions {
  readonly signal?: AbortSignal | undefined;
}

export interface VerifyOptions extends ReadOptions {
  /** A local copy to check in place of the objects in S3. */
  readonly dir?: string | undefined;
  /** Checks presence and size, and hashes nothing. */
  readonly quick?: boolean | undefined;
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
}

export interface InstallOptions extends ReadOptions {
  /** Replaces files that differ from the package's. */
  readonly force?: boolean | undefined;
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
}

export interface ExportOptions extends ReadOptions {
  readonly format: ExportFormat;
  /** Replaces an existing output, once the new one is whole. */
  readonly force?: boolean | undefined;
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
}

/** The packages in a registry, given as `s3://bucket`. */
export function packages(registry: string, options: ReadOptions = {}): AsyncIterable<PackageSummary> {
  return streaming(options, (reader) => listPackages(reader, parseRegistry(registry)));
}

/** The files of a `quilt+s3://` package, in manifest order. */
export function entries(uri: string, options: ReadOptions = {}): AsyncIterable<EntrySummary> {
  return streaming(options, (reader) => entrySummaries(reader, uri, toPlainJson));
}

/** A package's revisions, newest first. */
export function log(uri: string, options: ReadOptions = {}): AsyncIterable<RevisionSummary> {
  return streaming(options, (reader) => listRevisions(reader, packageRef(uri)));
}

/** A quick check of every revision in a registry. */
export function audit(registry: string, options: ReadOptions = {}): AsyncIterable<AuditReport> {
  return streaming(options, (reader) => auditRegistry(reader, parseRegistry(registry)));
}

export function diff(from: string, to: string, options: ReadOptions = {}): Promise<DiffReport> {
  return reading(options, (reader) =>
    withDifference(reader, [from, to], toPlainJson, async (report) => ({
      ...report,
      added: await collect(report.added),
      removed: await collect(report.removed),
      changed: await collect(report.changed),
      incomparable: await collect(report.incomparable),
      meta_changed: await collect(report.meta_changed),
    })),
  );
}

/** Faults in files are returned, with `ok` false. It throws if the package itself cannot be opened. */
export function verify(uri: string, options: VerifyOptions = {}): Promise<VerifyReport> {
  return reading(options, (reader) =>
    withPackage(reader, uri, async (pkg) => {
      const report = await verifyPackage(reader, pkg, options);
      return {
        ...report,
        missing: await collect(report.missing),
        changed: await collect(report.changed),
        archived: await collect(report.archived),
        unreadable: await collect(report.unreadable),
        extra: await collect(report.extra),
        misrecorded: await collect(report.misrecorded),
        rewritten: await collect(report.rewritten),
        problems: await collect(report.problems),
      };
    }),
  );
}

/** Files that could not be installed are returned, with status `failed`. Calling it again resumes. */
export function install(
  uri: string,
  directory: string,
  options: InstallOptions = {},
): Promise<InstallReport> {
  const { force, onProgress } = options;
  return reading(options, (reader) =>
    withPackage(reader, uri, async (pkg) => {
      const report = await installPackage(reader, pkg, directory, { force, onProgress });
      return { ...report, problems: await collect(report.problems) };
    }),
  );
}

/** `output` is a path, an `s3://` URL, or a function that consumes the bytes. Any fault in a file throws. */
export function exportPackage(
  uri: string,
  output: string | ((body: AsyncIterable<Uint8Array>) => Promise<void>),
  options: ExportOptions,
): Promise<ExportReport> {
  return reading(options, (reader) =>
    withPackage(reader, uri, (pkg) => saveExport(reader, pkg, output, options)),
  );
}

async function reading<Result>(
  { signal }: ReadOptions,
  work: (reader: PackageReader) => Promise<Result>,
): Promise<Result> {
  try {
    return await work({ ...sharedAwsEngine(), signal });
  } catch (error) {
    throw asFinal(error) ?? error;
  }
}

async function* streaming<Item>(
  { signal }: ReadOptions,
  open: (reader: PackageReader) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  try {
    yield* open({ ...sharedAwsEngine(), signal });
  } catch (error) {
    throw asFinal(error) ?? error;
  }
}

import { sharedAwsEngine } from '@baler/aws/s3';
import { saveExport } from '@baler/exchange';
import type { ExportFormat, ExportReport } from '@baler/exchange/formats';
import { toPlainJson } from '@baler/manifest';
import type {
  AuditReport,
  CheckProgress,
  DiffReport,
  EntrySummary,
  InstallReport,
  PackageSummary,
  RevisionSummary,
  VerifyReport,
} from '@baler/registry';
import {
  auditRegistry,
  entrySummaries,
  installPackage,
  listPackages,
  listRevisions,
  packageRef,
  parseRegistry,
  verifyPackage,
  withDifference,
  withPackage,
} from '@baler/registry';
import { asFinal, collect, type Engine } from '@baler/store';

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
  return streaming(options, (engine) => listPackages(engine, parseRegistry(registry)));
}

/** The files of a `quilt+s3://` package, in manifest order. */
export function entries(uri: string, options: ReadOptions = {}): AsyncIterable<EntrySummary> {
  return streaming(options, (engine) => entrySummaries(engine, uri, toPlainJson));
}

/** A package's revisions, newest first. */
export function log(uri: string, options: ReadOptions = {}): AsyncIterable<RevisionSummary> {
  return streaming(options, (engine) => listRevisions(engine, packageRef(uri)));
}

/** A quick check of every revision in a registry. */
export function audit(registry: string, options: ReadOptions = {}): AsyncIterable<AuditReport> {
  return streaming(options, (engine) => auditRegistry(engine, parseRegistry(registry)));
}

export function diff(from: string, to: string, options: ReadOptions = {}): Promise<DiffReport> {
  return reading(options, (engine) =>
    withDifference(engine, [from, to], toPlainJson, async (report) => ({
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
  return reading(options, (engine) =>
    withPackage(engine, uri, async (pkg) => {
      const report = await verifyPackage(engine, pkg, options);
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
  return reading(options, (engine) =>
    withPackage(engine, uri, async (pkg) => {
      const report = await installPackage(engine, pkg, directory, { force, onProgress });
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
  return reading(options, (engine) =>
    withPackage(engine, uri, (pkg) => saveExport(engine, pkg, output, options)),
  );
}

async function reading<Result>(
  { signal }: ReadOptions,
  work: (engine: Engine) => Promise<Result>,
): Promise<Result> {
  try {
    return await work({ ...sharedAwsEngine(), signal });
  } catch (error) {
    throw asFinal(error) ?? error;
  }
}

async function* streaming<Item>(
  { signal }: ReadOptions,
  open: (engine: Engine) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  try {
    yield* open({ ...sharedAwsEngine(), signal });
  } catch (error) {
    throw asFinal(error) ?? error;
  }
}

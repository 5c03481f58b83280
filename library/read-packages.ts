import { createPresigner, withDataStore } from '@baler/aws/s3';
import { saveExport } from '@baler/exchange';
import type { ExportExtras, ExportFormat, ExportReport } from '@baler/exchange/formats';
import { toPlainJson } from '@baler/manifest';
import type {
  AuditReport,
  CheckProgress,
  DiffReport,
  EntrySummary,
  Globs,
  InstallReport,
  LinkReport,
  PackageSummary,
  RevisionSummary,
  ShowReport,
  VerifyReport,
  WarningListener,
} from '@baler/registry';
import {
  auditRegistry,
  destinationRoot,
  entrySummaries,
  fileBytes,
  impliedPair,
  installPackage,
  linkFile,
  listPackages,
  listRevisions,
  parseRegistry,
  verifyPackage,
  withDifference,
  withOverview,
} from '@baler/registry';
import { collect, type Presigner } from '@baler/store';
import { opening, packageOf, type ReadOptions, reading, registryOf, streaming } from './calling.ts';

export interface CatOptions extends ReadOptions, WarningListener {}

export interface EntriesOptions extends CatOptions, Globs {}

export interface LinkOptions extends ReadOptions {
  /** How long the link works, as in `90s`, `15m`, `12h` or `7d`, the most. The default is `1h`. */
  readonly expires?: string | undefined;
}

export interface VerifyOptions extends ReadOptions, Globs {
  /** A local copy to check in place of the objects in S3. */
  readonly dir?: string | undefined;
  /** Checks presence and size, and hashes nothing. */
  readonly quick?: boolean | undefined;
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
}

export interface InstallOptions extends ReadOptions, Globs {
  /** Replaces files that differ from the package's. */
  readonly force?: boolean | undefined;
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
}

export interface AuditOptions extends ReadOptions {
  /** Files that only need restoring are listed, and fail nothing. */
  readonly allowArchived?: boolean | undefined;
}

export interface ExportOptions extends ReadOptions, Globs, ExportExtras {
  readonly format: ExportFormat;
  /** Replaces an existing output, once the new one is whole. */
  readonly force?: boolean | undefined;
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
}

let presign: Presigner | undefined;

/** The packages in a registry, given as `s3://bucket`. */
export function packages(registry?: string, options: ReadOptions = {}): AsyncIterable<PackageSummary> {
  return streaming(options, (engine) => listPackages(engine, parseRegistry(registry ?? registryOf(options))));
}

/** The files of a package, in manifest order. */
export function entries(uri: string, options: EntriesOptions = {}): AsyncIterable<EntrySummary> {
  return streaming(options, (engine) =>
    entrySummaries(engine, packageOf(uri, options), toPlainJson, options),
  );
}

/** One revision's message, metadata and size. */
export function show(uri: string, options: ReadOptions = {}): Promise<ShowReport> {
  return reading(options, (engine) =>
    withOverview(engine, packageOf(uri, options), toPlainJson, async (overview) => ({
      ...overview,
      edits: await collect(overview.edits),
    })),
  );
}

/** One file's bytes. A wrong hash throws at their end, so trust them only once the loop is over. */
export function cat(uri: string, key: string, options: CatOptions = {}): AsyncIterable<Uint8Array> {
  return streaming(options, (engine) => fileBytes(engine, packageOf(uri, options), key, options));
}

/** A presigned URL of one file's pinned version. */
export function link(uri: string, key: string, options: LinkOptions = {}): Promise<LinkReport> {
  return reading(options, (engine) => {
    presign ??= createPresigner();
    return linkFile({ ...engine, presign }, packageOf(uri, options), key, options.expires);
  });
}

/** A package's revisions, newest first. */
export function log(uri: string, options: ReadOptions = {}): AsyncIterable<RevisionSummary> {
  return streaming(options, (engine) => listRevisions(engine, packageOf(uri, options)));
}

/** A quick check of every revision in a registry. */
export function audit(registry?: string, options: AuditOptions = {}): AsyncIterable<AuditReport> {
  return streaming(options, (engine) =>
    auditRegistry(withDataStore(engine), parseRegistry(registry ?? registryOf(options)), options),
  );
}

/** With no `to`, a named revision is compared with `latest`, and `latest` with the revision before. */
export function diff(from: string, to?: string, options: ReadOptions = {}): Promise<DiffReport> {
  return reading(options, async (engine) => {
    const first = packageOf(from, options);
    const pair =
      to === undefined ? await impliedPair(engine, first) : ([first, packageOf(to, options)] as const);
    return withDifference(engine, pair, toPlainJson, async (report) => ({
      ...report,
      added: await collect(report.added),
      removed: await collect(report.removed),
      changed: await collect(report.changed),
      incomparable: await collect(report.incomparable),
      meta_changed: await collect(report.meta_changed),
    }));
  });
}

/** Faults in files are returned, with `ok` false. It throws if the package itself cannot be opened. */
export function verify(uri: string, options: VerifyOptions = {}): Promise<VerifyReport> {
  return opening(uri, options, async (engine, pkg) => {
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
  });
}

/** Files that could not be installed are returned, with status `failed`. Calling it again resumes. */
export async function install(
  uri: string,
  directory: string,
  options: InstallOptions = {},
): Promise<InstallReport> {
  const { force, onProgress } = options;
  const root = destinationRoot(directory);
  return opening(uri, options, async (engine, pkg) => {
    const report = await installPackage(engine, pkg, root, { force, onProgress });
    return { ...report, problems: await collect(report.problems) };
  });
}

/** `output` is a path, an `s3://` URL, or a function that consumes the bytes. Any fault in a file throws. */
export function exportPackage(
  uri: string,
  output: string | ((body: AsyncIterable<Uint8Array>) => Promise<void>),
  options: ExportOptions,
): Promise<ExportReport> {
  return opening(uri, options, (engine, pkg) => saveExport(engine, pkg, output, options));
}

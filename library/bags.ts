import {
  type BagWarning,
  exportDirectory as exportFrom,
  type BagReport as StreamedBagReport,
  unpackBag as unpack,
  verifyBag as verify,
  withBag,
} from '@baler/exchange';
import type { ExportReport } from '@baler/exchange/formats';
import type { CheckProgress, FileProblem, Finding } from '@baler/registry';
import { collect } from '@baler/store';
import { reading } from './calling.ts';
import type { ExportOptions } from './read-packages.ts';

export interface BagOptions {
  /** Refuses a bag that is larger unpacked. */
  readonly maxBytes?: number | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
}

/** The lists hold paths from the top of the bag. */
export interface BagReport {
  readonly ok: boolean;
  readonly version: string;
  readonly entries: number;
  readonly bytes: number;
  readonly missing: readonly string[];
  readonly changed: readonly string[];
  readonly extra: readonly string[];
  readonly problems: readonly Finding<FileProblem | 'extra'>[];
  readonly warnings: readonly BagWarning[];
  /** From `unpackBag`. */
  readonly directory?: string;
}

/** As `exportPackage`, for a local directory. The format `bagit` makes a bag of it. */
export function exportDirectory(
  directory: string,
  output: string | ((body: AsyncIterable<Uint8Array>) => Promise<void>),
  options: Omit<ExportOptions, 'registry' | 'withMetadata'>,
): Promise<ExportReport> {
  return reading(options, (engine) => exportFrom(engine, directory, output, options));
}

/** Checks a bag's zip, tar or directory. Faults in files are returned, with `ok` false. */
export function verifyBag(path: string, options: BagOptions = {}): Promise<BagReport> {
  return reading(options, (engine) =>
    withBag(engine, path, options, (bag) => verify(engine, bag, options).then(collected)),
  );
}

/** Verifies a bag while copying it into a new or empty directory. Unless it is `ok`, nothing arrives. */
export function unpackBag(path: string, directory: string, options: BagOptions = {}): Promise<BagReport> {
  return reading(options, (engine) =>
    withBag(engine, path, options, (bag) => unpack(engine, bag, directory, options).then(collected)),
  );
}

async function collected(report: StreamedBagReport): Promise<BagReport> {
  return {
    ...report,
    missing: await collect(report.missing),
    changed: await collect(report.changed),
    extra: await collect(report.extra),
    problems: await collect(report.problems),
  };
}

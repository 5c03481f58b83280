import { formatPackageUri } from '@baler/manifest';
import type { PackageHandle, WrittenRevision } from '@baler/registry';
import { asFinal, asPermanent, displayFolder, type Engine, type PackagingError } from '@baler/store';
import type { PackagingRequest, Target } from '../request/request.ts';
import type { FailedResult, PackagedResult } from './result.ts';
import { DEFAULT_TUNING, type TunedEngine, type Tuning } from './tuning.ts';

/** A job that is to give a package a revision, from a folder or by an edit. */
export interface Revising extends TunedEngine {
  readonly jobId: string;
  /** When the request was first sent, by SQS's or S3's clock. Of requests that differ, the last one sent wins. */
  readonly rankMs: number;
  readonly request: Pick<PackagingRequest, 'warnings'>;
  readonly target: Pick<Target, 'registry' | 'name' | 'warnings'>;
}

/** The objects that a push has just uploaded or checked, with their hashes, in listing order. */
export interface Uploaded {
  readonly rows: AsyncIterable<Row>;
  readonly count: number;
  /** Whether the folder's hash index lacks any of them. */
  readonly isNew: boolean;
}

interface Row {
  readonly key: string;
  readonly version: string;
  readonly etag: string;
  readonly size: number;
  readonly hash: string;
}

/** One folder's request on its way to a revision: what every step of the work shares. */
export interface Packing extends Revising {
  readonly request: PackagingRequest;
  readonly target: Target;
  readonly tuning: Tuning;
  /** Stands in for the folder's listing. */
  readonly uploaded?: Uploaded | undefined;
}

export function createPacking(
  { store, clock, openScratch, tuning }: TunedEngine,
  fields: Pick<Packing, 'jobId' | 'rankMs' | 'request' | 'target' | 'signal' | 'uploaded'>,
): Packing {
  return { ...fields, store, clock, openScratch, tuning: { ...DEFAULT_TUNING, ...tuning } };
}

export function packageOf({ store, clock, signal, openScratch, target }: Revising): PackageHandle & Engine {
  return { store, clock, signal, openScratch, registry: target.registry, name: target.name };
}

/** The folder as the head record names it: not percent-encoded. */
export function sourceOf({ target: { folder } }: Packing): string {
  return displayFolder(folder);
}

/** `bytes_read` is left at zero, for whoever has counted them. */
export function packagedResult(
  { request, target }: Pick<Revising, 'request' | 'target'>,
  status: PackagedResult['status'],
  { topHash, entries, bytes, ...revision }: Omit<WrittenRevision, 'status'>,
): PackagedResult {
  const { registry, name } = target;
  const warnings = [...request.warnings, ...target.warnings, ...revision.warnings];
  const uri = formatPackageUri({ registry, name, topHash });
  return { status, registry, name, top_hash: topHash, uri, entries, bytes, bytes_read: 0, warnings };
}

/** Says as much about the request as was known when it failed. */
export function failedResult(
  { code, message }: PackagingError,
  {
    request,
    target,
  }: {
    readonly request?: Revising['request'] | undefined;
    readonly target?: Revising['target'] | undefined;
  } = {},
): FailedResult {
  const warnings = [...(request?.warnings ?? []), ...(target?.warnings ?? [])];
  const named = target && { registry: target.registry, name: target.name };
  return { status: 'failed', bytes_read: 0, warnings, ...named, error: { code, message } };
}

/** For `catch`. A permanent failure is a result. A transient one is thrown on, and the work is safe to repeat. */
export function resultOfFailure(error: unknown, known?: Parameters<typeof failedResult>[1]): FailedResult {
  const failure = asPermanent(error);
  if (!failure) throw error;
  return failedResult(failure, known);
}

/** The same, for work that nothing will repeat, so that a transient failure is a result too. */
export function finalResult(
  error: unknown,
  known: Parameters<typeof failedResult>[1],
  signal: AbortSignal | undefined,
): FailedResult {
  signal?.throwIfAborted();
  const failure = asFinal(error);
  if (!failure) throw error;
  return failedResult(failure, known);
}

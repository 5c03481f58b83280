import { sharedAwsEngine, withDataStore } from '@baler/aws/s3';
import { manifestJson } from '@baler/manifest';
import type { FailedResult, JobResult, PreviewResult, Progress } from '@baler/pack';
import {
  type CrateDetails,
  failedResult,
  finalResult,
  type PackagingRequest,
  type PushResult,
  packageNow,
  parseRequestJson,
  previewPackage,
  pushNow,
  requestFromJson,
  type TunedEngine,
} from '@baler/pack';
import { PackagingError } from '@baler/store';
import { onStack, requestJson } from './on-stack.ts';

/** The fields of a queue message. */
export interface PackRequest {
  /** A folder if it ends in "/"; otherwise its last component is dropped. */
  readonly source_prefix: string;
  readonly registry?: string | undefined;
  readonly package_name?: string | undefined;
  /** Whole numbers and bigints are stored as integers. For a float such as `1.0`, pass the request as text. */
  readonly metadata?: Readonly<Record<string, unknown>> | undefined;
  readonly metadata_uri?: string | undefined;
  readonly commit_message?: string | undefined;
  readonly workflow?: string | undefined;
  readonly include?: readonly string[] | undefined;
  readonly exclude?: readonly string[] | undefined;
  readonly checksum?: 'sha2-256-chunked' | 'CRC64NVME' | undefined;
  readonly on_bad_key?: 'fail' | 'skip' | undefined;
  readonly allow_empty?: boolean | undefined;
  /** A file, relative to the folder, that must exist first. The call waits up to 30 minutes for it. */
  readonly wait_for?: string | undefined;
  readonly skip_if_files_unchanged?: boolean | undefined;
  /** Keeps what people have changed in the package. Without it, the folder and this request replace all. */
  readonly keep_edits?: boolean | undefined;
  /** Says that a trigger made the request, so that its metadata is a default that edits outlast. */
  readonly automatic?: boolean | undefined;
  readonly crate?: CrateRequest | undefined;
  /** A CSV, TSV or XLSX table, found as `metadata_uri` is. `columns` name files, and the other cells describe them. */
  readonly file_metadata?:
    | { readonly uri: string; readonly columns?: readonly string[] | undefined }
    | undefined;
}

interface CrateRequest {
  readonly summary?: boolean | undefined;
  readonly validate?: 'off' | 'warn' | 'reject' | undefined;
  /** The `s3://` URI of a Describo profile. */
  readonly profile?: string | undefined;
  /** `listed` lets the crate choose the files and the name, by Quilt's RO-Crate profile. */
  readonly contents?: 'folder' | 'listed' | undefined;
  /** Generates a crate if the package would have none. */
  readonly create?: CrateDetails | undefined;
}

export interface PackOptions {
  /** A stack whose recipes to follow. BALER_STACK is not used. */
  readonly stack?: string | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/**
 * Packages a folder, with the usual AWS settings. The request is an object or its JSON text.
 * A job that fails is returned as status `failed`, as on the command line.
 */
export async function pack(request: PackRequest | string, options: PackOptions = {}): Promise<JobResult> {
  const job = await jobOf(request, options);
  if ('error' in job) return job;
  const { signal, onProgress } = options;
  return packageNow(job.request, job.engine, { signal, onProgress });
}

/** Checks the request and lists its folder as `pack` would, but hashes and writes nothing. */
export async function preview(
  request: PackRequest | string,
  options: Pick<PackOptions, 'signal' | 'stack'> = {},
): Promise<PreviewResult | FailedResult> {
  const job = await jobOf(request, options);
  return 'error' in job ? job : previewPackage(job.request, job.engine, options.signal);
}

/** Uploads a directory to the request's folder, and packages exactly its files. Calling it again sends only what differs. */
export async function push(
  directory: string,
  request: PackRequest | string,
  options: PackOptions & { readonly dryRun?: boolean | undefined } = {},
): Promise<PushResult> {
  const job = await jobOf(request, options);
  if ('error' in job) return { ...job, bytes_written: 0 };
  const { signal, onProgress, dryRun: isDryRun } = options;
  return pushNow(directory, job.request, withDataStore(job.engine), { signal, onProgress, isDryRun });
}

async function jobOf(
  given: PackRequest | string,
  options: PackOptions,
): Promise<{ request: PackagingRequest; engine: TunedEngine } | FailedResult> {
  try {
    const json = parseRequestJson(typeof given === 'string' ? given : manifestJson(requestJson(given)));
    if (options.stack === undefined) return { request: requestFromJson(json), engine: sharedAwsEngine() };
    return await onStack(options, async (stack, { requestOnStack }) => ({
      request: await requestOnStack(stack, json),
      engine: stack.engine,
    }));
  } catch (error) {
    return finalResult(error, undefined, options.signal);
  }
}

export function orFailure<Parsed>(parsing: () => Parsed): Parsed | FailedResult {
  try {
    return parsing();
  } catch (error) {
    if (error instanceof PackagingError) return failedResult(error);
    throw error;
  }
}

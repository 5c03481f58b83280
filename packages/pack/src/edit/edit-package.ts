import { formatPackageUri, parsePhysicalKey } from '@baler/manifest';
import {
  type Base,
  checkEdit,
  type Edit,
  noSuchPackage,
  type OpenPackage,
  openRevision,
  ownRevision,
  peekBase,
  readBase,
  resolveOwnRevision,
  writeEdit,
} from '@baler/registry';
import {
  displayObject,
  formatBytes,
  keyFilter,
  PackagingError,
  type Scratch,
  type Warning,
} from '@baler/store';
import { type FileTable, loadFileTable } from '../file-metadata/file-table.ts';
import type { NamedFile } from '../file-metadata/find-cells.ts';
import {
  finalResult,
  packagedResult,
  packageOf,
  type Revising,
  resultOfFailure,
} from '../packing/packing.ts';
import type { FailedResult, JobResult, PreviewResult } from '../packing/result.ts';
import { StorageClassTally, wakingWarnings } from '../packing/storage-classes.ts';
import type { TunedEngine } from '../packing/tuning.ts';
import type { EditRequest } from '../request/edit-request.ts';
import {
  FIRST_ROUND,
  type Packaged,
  pauseBeforeRound,
  reportCommitted,
  underRoundRules,
} from '../rounds/after-round.ts';
import type { RoundOptions } from '../rounds/package-folder.ts';
import { type AdditionOptions, type Additions, gatherAdditions } from './additions.ts';
import type { WantedObject } from './hash-objects.ts';

export interface EditOptions extends RoundOptions, Pick<Revising, 'jobId' | 'rankMs' | 'signal'> {
  readonly checkBucket?: AdditionOptions['checkBucket'];
  /** The most that it may read to hash what is added. */
  readonly maxBytesToRead?: number | undefined;
}

/** What an edit brings with it. It is gathered once, and then tried on whichever revision is the latest. */
interface EditInputs extends Additions {
  readonly table: FileTable | undefined;
}

/** Runs an edit to its end. A permanent failure is a result; a transient one throws, and is safe to retry. */
export async function editPackage(
  request: EditRequest,
  engine: TunedEngine,
  options: EditOptions,
): Promise<JobResult> {
  const job = jobOf(request, engine, options);
  const pkg = packageOf(job);
  const startedMs = job.clock.nowMs();
  const meter = new ReadMeter(options);
  const scratch = job.openScratch();
  let inputs: EditInputs | undefined;
  try {
    for (let count = FIRST_ROUND; ; ) {
      await pauseBeforeRound(job, count);
      const retriedSinceMs = options.retriedSinceMs ?? (count.round > 1 ? startedMs : undefined);
      const base = await readBase(pkg);
      const committed = await ownRevision(pkg, base, job.jobId, retriedSinceMs);
      await options.confirmOwnership?.();
      if (committed !== undefined)
        return { ...(await reportCommitted(job, committed)).result, bytes_read: meter.bytesRead };
      const outcome = await underRoundRules(
        job,
        count,
        undefined,
        async (): Promise<Packaged | 'conflict'> => {
          await refuseWrongBase(job, request, base);
          inputs ??= await gatherInputs(job, request, base, {
            ...options,
            scratch,
            mayRead: meter.planned,
            onBytesRead: meter.read,
          });
          meter.report('writing');
          const [gathered, isRepeat] = [inputs, retriedSinceMs !== undefined];
          const written = await onParent(job, request, base, async (parent, space) =>
            writeEdit(pkg, { ...(await editOf(job, request, gathered, base, parent)), isRepeat }, space),
          );
          if (written.status === 'conflict') return 'conflict';
          const warnings = [...warningsOf(inputs), ...written.warnings];
          return { kind: 'packaged', result: packagedResult(job, written.status, { ...written, warnings }) };
        },
      );
      if (outcome.kind === 'packaged') return { ...outcome.result, bytes_read: meter.bytesRead };
      if (outcome.kind === 'exhausted') throw outcome.error;
      count = outcome.count;
    }
  } catch (error) {
    return { ...resultOfFailure(error, job), bytes_read: meter.bytesRead };
  } finally {
    await scratch.dispose();
  }
}

/** Makes every check of a real edit that needs no new hash. Reads no data file, and writes nothing. */
export async function previewEdit(
  request: EditRequest,
  engine: TunedEngine,
  signal?: AbortSignal,
): Promise<PreviewResult | FailedResult> {
  const job = jobOf(request, engine, { jobId: 'preview', rankMs: Number.MAX_SAFE_INTEGER, signal });
  return preview(job, request).catch((error: unknown) => finalResult(error, job, signal));
}

async function preview(job: Revising, request: EditRequest): Promise<PreviewResult> {
  const pkg = packageOf(job);
  const base = await peekBase(pkg);
  await refuseWrongBase(job, request, base);
  const { registry, name } = request;
  const totals = { entries: 0, bytes: 0, bytes_to_read: 0, bytes_read: 0 as const };
  const toRead = new StorageClassTally();
  const mayRead = ({ size, storageClass }: WantedObject): boolean => {
    totals.bytes_to_read += size;
    toRead.add(storageClass, size);
    return false;
  };
  return onParent(job, request, base, async (parent, scratch) => {
    const inputs = await gatherInputs(job, request, base, {
      scratch,
      mayRead,
      onBytesRead: () => undefined,
    });
    const { revision, warnings } = await checkEdit(
      pkg,
      await editOf(job, request, inputs, base, parent),
      scratch,
    );
    for await (const { size } of revision.entries) {
      totals.entries += 1;
      totals.bytes += size;
    }
    const source_prefix = formatPackageUri({ registry, name, topHash: parent?.topHash });
    return {
      status: 'dry-run',
      source_prefix,
      registry,
      name,
      ...totals,
      bytes_to_read_by_storage_class: toRead.totals(),
      warnings: [...request.warnings, ...warningsOf(inputs), ...warnings, ...wakingWarnings(toRead.totals())],
    };
  });
}

function jobOf(request: EditRequest, engine: TunedEngine, { jobId, rankMs, signal }: EditOptions): Revising {
  return {
    ...engine,
    jobId,
    rankMs,
    signal,
    request,
    target: { registry: request.registry, name: request.name, warnings: [] },
  };
}

async function refuseWrongBase(job: Revising, request: EditRequest, { latest }: Base): Promise<void> {
  const { registry, name, parent, create } = request;
  if (latest === undefined && (!create || parent !== undefined)) throw noSuchPackage(request);
  if (parent === undefined || latest?.startsWith(parent)) return;
  const { topHash } = await resolveOwnRevision(job, { registry, name, topHash: parent });
  throw new PackagingError(
    'ParentNotLatest',
    `The latest revision of ${name} is ${latest}, and no longer ${topHash}. Nothing was changed. ` +
      'See what differs with "baler diff", then edit the latest.',
  );
}

async function gatherInputs(
  job: Revising,
  { add, fileMetadata }: EditRequest,
  { head, latest }: Base,
  options: Pick<AdditionOptions, 'scratch' | 'mayRead' | 'onBytesRead'> & Pick<EditOptions, 'checkBucket'>,
): Promise<EditInputs> {
  const table = fileMetadata && (await loadFileTable(job, fileMetadata));
  const { checkBucket = () => undefined } = options;
  return {
    ...(await gatherAdditions(job, add, { ...options, checkBucket, latest, source: head?.value.source })),
    table,
  };
}

async function editOf(
  { jobId, rankMs }: Revising,
  request: EditRequest,
  inputs: EditInputs,
  base: Base,
  parent: OpenPackage | undefined,
): Promise<Edit> {
  const { set, unset, drop, forget, commitMessage: message, workflow } = request;
  const { table } = inputs;
  await table?.survey(filesAfter(parent, drop, inputs));
  return {
    ...inputs,
    parent,
    jobId,
    rankMs,
    base,
    set,
    unset,
    drop,
    forget,
    message,
    workflow,
    describe: table && (({ logicalKey, physicalKey }) => table.describe(logicalKey, uriOf(physicalKey))),
  };
}

async function* filesAfter(
  parent: OpenPackage | undefined,
  drop: readonly string[],
  { added }: Additions,
): AsyncGenerator<NamedFile> {
  const staysIn = keyFilter([], drop);
  for await (const { logicalKey, physicalKey } of parent?.entries ?? [])
    if (staysIn(logicalKey)) yield { logicalKey, uri: uriOf(physicalKey) };
  for await (const { logicalKey, physicalKey } of added ?? []) yield { logicalKey, uri: uriOf(physicalKey) };
}

/** A package that quilt3 built can point at a disk. */
function uriOf(physicalKey: string): string {
  return physicalKey.startsWith('s3://') ? displayObject(parsePhysicalKey(physicalKey)) : physicalKey;
}

function warningsOf({ warnings, table }: EditInputs): Warning[] {
  return [...warnings, ...(table?.warnings() ?? [])];
}

/** Lends `use` the revision to edit, if there is one, and working space. */
async function onParent<Result>(
  job: Revising,
  { registry, name, create }: EditRequest,
  { latest }: Base,
  use: (parent: OpenPackage | undefined, scratch: Scratch) => Promise<Result>,
): Promise<Result> {
  const parent =
    create || latest === undefined ? undefined : await openRevision(job, { registry, name, topHash: latest });
  const scratch = parent?.scratch ?? job.openScratch();
  try {
    return await use(parent, scratch);
  } finally {
    await scratch.dispose();
  }
}

class ReadMeter {
  bytesRead = 0;
  #bytesToRead = 0;
  readonly #options: EditOptions;

  constructor(options: EditOptions) {
    this.#options = options;
  }

  readonly planned = ({ size }: { size: number }): boolean => {
    const { maxBytesToRead = Number.POSITIVE_INFINITY } = this.#options;
    this.#bytesToRead += size;
    if (this.#bytesToRead <= maxBytesToRead) return true;
    throw new PackagingError(
      'LimitExceeded',
      `A queued edit hashes at most ${formatBytes(maxBytesToRead)}. Package the folder first and add that package, or use "baler edit".`,
    );
  };

  readonly read = (bytes: number): void => {
    this.bytesRead += bytes;
    this.#options.onBytesRead?.(bytes);
    this.report('hashing');
  };

  report(phase: 'hashing' | 'writing'): void {
    const bytes = {
      bytes_total: this.#bytesToRead,
      bytes_done: phase === 'writing' ? this.#bytesToRead : this.bytesRead,
    };
    this.#options.onProgress?.({ phase, listed: true, files_total: 0, files_done: 0, ...bytes });
  }
}

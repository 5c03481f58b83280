import { formatPackageUri } from '@baler/manifest';
import { type Base, ownRevision, readBase, storedEntries } from '@baler/registry';
import {
  backOff,
  type ListPosition,
  listFolder,
  ReadAhead,
  type Scratch,
  StoreError,
  startOfFolder,
  together,
  withRetries,
} from '@baler/store';
import { loadKnownHashes } from '../hashes/known-hashes.ts';
import { type Packing, packageOf } from '../packing/packing.ts';
import type { JobResult } from '../packing/result.ts';
import type { TunedEngine } from '../packing/tuning.ts';
import { type PlannedPage, type PlanState, plan } from '../plan/plan.ts';
import type { Finished } from './finish.ts';
import { type Prepared, prepare } from './prepare.ts';

// A round is one listing of the folder and one try at a commit. Inline and fanned-out jobs share these parts.

/** Every conflict is another job's success, so this is how many jobs can race on one name. */
export const MAX_COMMIT_ATTEMPTS = 50;
export const MAX_LISTINGS_OF_A_CHANGING_FOLDER = 5;
/** Racers take turns whatever they wait, so a long wait only delays the last of them. */
const MAX_BACKOFF_STEP = 4;

export interface Round {
  readonly base: Base;
  /** The top hash that an earlier attempt of this job committed. */
  readonly committed: string | undefined;
  /** Undefined leaves it to the listing. */
  readonly position: ListPosition | undefined;
}

/** `retriedSinceMs` is when the job began, if an earlier attempt may have committed. */
export async function openRound(packing: Packing, retriedSinceMs: number | undefined): Promise<Round> {
  const pkg = packageOf(packing);
  // Whether the bucket has versions is no part of the listing, so it may be asked before the base is known.
  const versioning = startOfFolder(packing, packing.target.folder).catch(() => undefined);
  const [base, position] = await together(readBase(pkg), versioning);
  return { base, position, committed: await ownRevision(pkg, base, packing.id, retriedSinceMs) };
}

export interface Planning {
  readonly prepared: Prepared;
  readonly pages: AsyncIterable<PlannedPage>;
  readonly scratch: Scratch;
}

/** Plans the round from its start, or `from` an unfinished state. The pages and the scratch last as long as `use`. */
export async function withPlan<Result>(
  packing: Packing,
  engine: TunedEngine,
  { base, position, from }: Round & { readonly from?: PlanState | undefined },
  use: (planning: Planning) => Promise<Result>,
): Promise<Result> {
  const scratch = engine.openScratch();
  const listing = new ReadAhead(listFolder(packing, packing.target.folder, from?.next ?? position));
  try {
    const [prepared, knownHashes] = await together(
      withRetries(packing.clock, packing.signal, () => prepare(packing, base)),
      loadKnownHashes(packing, base.latest, scratch),
    );
    const pages = plan(packing, { knownHashes, listing, from, maxEntries: prepared.workflow.maxEntries });
    return await use({ prepared, pages, scratch });
  } finally {
    await listing.close();
    await scratch.dispose();
  }
}

export function pauseAfterRound(packing: Packing, round: number): Promise<void> {
  return backOff(packing.clock, Math.min(round, MAX_BACKOFF_STEP), packing.signal);
}

export function hasChanged(error: unknown): boolean {
  return error instanceof StoreError && error.kind === 'changed';
}

/** A revision that the job committed earlier, when the folder no longer gives it. */
export async function standingRevision(packing: Packing, topHash: string): Promise<Finished> {
  let entries = 0;
  let bytes = 0;
  for await (const { size } of storedEntries(packing, packing.target.registry, topHash)) {
    entries += 1;
    bytes += size;
  }
  return { status: 'created', topHash, entries, bytes, warnings: [] };
}

export function packagedResult(
  { request, target }: Packing,
  finished: Finished,
  bytesRead: number,
): JobResult {
  const { registry, name } = target;
  const { status, topHash, entries, bytes } = finished;
  const warnings = [...request.warnings, ...target.warnings, ...finished.warnings];
  const uri = formatPackageUri({ registry, name, topHash });
  return { status, registry, name, top_hash: topHash, uri, entries, bytes, bytes_read: bytesRead, warnings };
}

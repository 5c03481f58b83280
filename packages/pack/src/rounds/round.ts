import { type Base, ownRevision, readBase } from '@baler/registry';
import {
  type Folder,
  inBatches,
  type ListPosition,
  listFolder,
  ReadAhead,
  type Scratch,
  startOfFolder,
  together,
} from '@baler/store';
import { loadKnownHashes } from '../hashes/known-hashes.ts';
import { listMembers, PAGE_OBJECTS, type SourcePage } from '../members/list-members.ts';
import { loadMembers } from '../members/load-members.ts';
import type { MemberList } from '../members/members.ts';
import { type Packing, packageOf, type Uploaded } from '../packing/packing.ts';
import { type PlannedPage, type PlanState, plan } from '../plan/plan.ts';
import { type Prepared, prepare } from './prepare.ts';

// A round is one listing of the folder and one try at a commit. Small and large jobs share these parts.

export interface Round {
  readonly base: Base;
  /** The top hash that an earlier attempt of this job committed. */
  readonly committed: string | undefined;
  /** Where the listing starts. If this is missing, the listing finds it out itself. */
  readonly position?: ListPosition | undefined;
}

/** `retriedSinceMs` is when the job began, if an earlier attempt may have committed. */
export async function openRound(packing: Packing, retriedSinceMs: number | undefined): Promise<Round> {
  const pkg = packageOf(packing);
  // Whether the bucket has versions is no part of the listing, so it may be asked before the base is known.
  const versioning = startOfFolder(packing, packing.target.folder).catch(() => undefined);
  const [base, position] = await together(readBase(pkg), versioning);
  return { base, position, committed: await ownRevision(pkg, base, packing.jobId, retriedSinceMs) };
}

/** The most that one process takes on. A folder past any of these is a large job. */
export interface SizeLimits {
  readonly bytesToRead: number;
  readonly filesToRead: number;
  /** Also bounds the known hashes, which all have to be sorted before the first page can be planned. */
  readonly entries: number;
  /** When a listing that has not ended counts as too long. */
  readonly listUntilMs: number;
}

export interface PlanOptions extends Pick<Round, 'base' | 'position'> {
  /** An unfinished plan to go on from. */
  readonly from?: PlanState | undefined;
  /** The pages stop short, before the listing is complete, once the folder is seen to be past these. */
  readonly limits?: SizeLimits | undefined;
}

export interface Planning {
  readonly prepared: Prepared;
  readonly pages: AsyncIterable<PlannedPage>;
  readonly scratch: Scratch;
}

/** Plans the round. The pages and the scratch space last as long as `use`. */
export async function withPlan<Result>(
  packing: Packing,
  { base, position, from, limits }: PlanOptions,
  use: (planning: Planning) => Promise<Result>,
): Promise<Result> {
  const members = await loadMembers(packing);
  const scratch = packing.openScratch();
  const listing = new ReadAhead(pagesOf(packing, members, from?.next, position));
  try {
    const [prepared, knownHashes] = await together(
      prepare(packing, base, members),
      Promise.resolve(packing.uploaded ?? loadKnownHashes(packing, base.latest, scratch, limits?.entries)),
    );
    const { maxEntries } = prepared.workflow;
    const drops = [...prepared.kept.drops.keys()];
    async function* pages(): AsyncGenerator<PlannedPage> {
      if (!knownHashes) return;
      for await (const page of plan(packing, { knownHashes, listing, from, maxEntries, drops })) {
        if (limits && isPast(limits, page.state, packing.clock.nowMs())) return;
        yield page;
      }
    }
    return await use({ prepared, pages: pages(), scratch });
  } finally {
    await listing.close();
    await scratch.dispose();
  }
}

function pagesOf(
  packing: Packing,
  members: MemberList | undefined,
  from: ListPosition | undefined,
  start: ListPosition | undefined,
): AsyncIterable<SourcePage> {
  const { uploaded, target } = packing;
  if (members) return listMembers(packing, members, from);
  return uploaded ? asListing(target.folder, uploaded) : listFolder(packing, target.folder, from ?? start);
}

async function* asListing({ prefix }: Folder, { rows }: Uploaded): AsyncGenerator<SourcePage> {
  const unknown = { modifiedMs: 0, checksumAlgorithms: [], archived: false };
  for await (const page of inBatches(rows, PAGE_OBJECTS)) {
    const objects = page.map(({ key, version, etag, size }) => ({
      ...unknown,
      key: prefix + key,
      versionId: version,
      etag,
      size,
    }));
    yield { objects, next: { withVersions: true } };
  }
  yield { objects: [], next: undefined };
}

function isPast(limits: SizeLimits, planned: PlanState, nowMs: number): boolean {
  return (
    planned.bytesToRead > limits.bytesToRead ||
    planned.filesToRead > limits.filesToRead ||
    planned.census.entries > limits.entries ||
    (planned.next !== undefined && nowMs > limits.listUntilMs)
  );
}

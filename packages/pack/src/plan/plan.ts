import {
  AbridgedList,
  type ListPosition,
  MAX_ITEMS_NAMED,
  PackagingError,
  quote,
  SortedCursor,
} from '@baler/store';
import type { HashRow } from '../hashes/hash-row.ts';
import { archivedError } from '../hashes/hash-shard.ts';
import type { KnownHashes } from '../hashes/known-hashes.ts';
import { cutShards, type Shard, taskBytes } from '../hashes/shard.ts';
import type { SourcePage } from '../members/list-members.ts';
import type { Packing } from '../packing/packing.ts';
import { emptyFolderError } from './empty-folder.ts';
import { badKeysError, type Census, EMPTY_CENSUS, KeyScreen } from './key-screen.ts';
import { planPage } from './plan-page.ts';

/** After a fatal key the listing goes on only to name others. It saves no position, so it must end in one Lambda. */
const MAX_PAGES_TO_NAME_BAD_KEYS = 100;

/** A listing's totals so far. Plain data: `plan` can go on from it in another process. */
export interface PlanState {
  /** Undefined once the listing is complete. */
  readonly next: ListPosition | undefined;
  readonly census: Census;
  readonly filesToRead: number;
  readonly bytesToRead: number;
  /** Files that the hash index lacks, and rows that it holds for files that are gone. Any is a reason to save it. */
  readonly unindexed: number;
}

export interface PlannedPage {
  /** The page's objects that belong in the package. */
  readonly objects: SourcePage['objects'];
  /** Rows that need no reading. */
  readonly known: readonly HashRow[];
  readonly shards: readonly Shard[];
  readonly state: PlanState;
}

export interface PlanInputs {
  readonly knownHashes: KnownHashes;
  /** A workflow's own, lower limit on entries. */
  readonly maxEntries: number | undefined;
  /** Globs that edits have dropped. Such files are not even read. */
  readonly drops: readonly string[];
  /** An unfinished state to go on from. */
  readonly from?: PlanState | undefined;
  /** The folder's pages from that point. */
  readonly listing: AsyncIterable<SourcePage>;
}

const START: PlanState = {
  next: undefined,
  census: EMPTY_CENSUS,
  filesToRead: 0,
  bytesToRead: 0,
  unindexed: 0,
};

/**
 * Lists the folder once and says, page by page, what is known and what must be read. After a page with a
 * fatal key it yields nothing more, and lists on only to name the others.
 */
export async function* plan(packing: Packing, inputs: PlanInputs): AsyncGenerator<PlannedPage> {
  const { folder } = packing.target;
  let state = inputs.from ?? START;
  const screen = new KeyScreen(packing.request, inputs.drops, state.census);
  const archived = new AbridgedList();
  let pagesWithBadKeys = 0;
  const knownHashes = new SortedCursor(inputs.knownHashes.rows);
  try {
    for await (const { objects, next } of inputs.listing) {
      const admitted = objects.filter((object) =>
        screen.admit(object.key.slice(folder.prefix.length), object),
      );
      const census = screen.census();
      refuseTooMany(census, packing.tuning.maxEntries, inputs.maxEntries);
      const work = await planPage(packing, admitted, knownHashes);
      for (const key of work.archived) archived.add(quote(key));

      const badKeys = packing.request.onBadKey === 'fail' ? census.badKeys.count : 0;
      if (badKeys + archived.count > 0) {
        pagesWithBadKeys += 1;
        const mayNameMore = badKeys + archived.count <= MAX_ITEMS_NAMED;
        if (next && mayNameMore && pagesWithBadKeys < MAX_PAGES_TO_NAME_BAD_KEYS) continue;
        throw badKeys > 0 ? badKeysError(census) : archivedError(archived);
      }
      const mayBeEmpty = packing.request.allowEmpty || (inputs.drops.length > 0 && census.filteredOut > 0);
      if (!next && census.entries === 0 && !mayBeEmpty) throw await emptyFolderError(packing, census);

      const surplusRows = next ? 0 : Math.max(0, inputs.knownHashes.count - census.entries);
      state = {
        next,
        census,
        filesToRead: state.filesToRead + new Set(work.tasks.map((task) => task.key)).size,
        bytesToRead: work.tasks.reduce((sum, task) => sum + taskBytes(task), state.bytesToRead),
        unindexed: state.unindexed + work.unindexed + surplusRows,
      };
      yield { objects: admitted, known: work.known, shards: cutShards(work.tasks, packing.tuning), state };
    }
  } finally {
    await knownHashes.close();
  }
}

function refuseTooMany({ entries }: Census, limit: number, workflowLimit: number | undefined): void {
  const remedy = 'Package its subfolders one by one, or narrow it with "include" and "exclude".';
  if (entries > limit) {
    throw new PackagingError(
      'LimitExceeded',
      `The folder has over ${limit} files, the most in one package. ${remedy}`,
    );
  }
  if (workflowLimit !== undefined && entries > workflowLimit) {
    throw new PackagingError(
      'LimitExceeded',
      `The folder has over ${workflowLimit} files, the most that a workflow's "entries_schema" can check. ${remedy}`,
    );
  }
}

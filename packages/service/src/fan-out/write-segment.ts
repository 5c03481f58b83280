import {
  cutShards,
  type HashRow,
  type Packing,
  type PlannedPage,
  type PlanState,
  type Shard,
} from '@baler/pack';
import { forEachConcurrently, randomToken } from '@baler/store';
import type { WorkArea } from '../jobs/work-area.ts';
import { type Segment, workName } from './round-plan.ts';

const WRITE_CONCURRENCY = 16;
const KNOWN_ROWS_PER_FILE = 10_000;

type WorkFile = { readonly known: readonly HashRow[] } | { readonly shard: Shard };

/** Stores pages as files of known rows and shards, until the listing ends or `untilMs` has passed. */
export async function writeSegment(
  packing: Packing,
  { work, round, untilMs }: { readonly work: WorkArea; readonly round: number; readonly untilMs: number },
  pages: AsyncIterable<PlannedPage>,
): Promise<{ segment: Segment; state: PlanState }> {
  const segment = { id: randomToken(packing.clock), known: 0, shards: 0 };
  let state: PlanState | undefined;
  async function* pagesInTime(): AsyncGenerator<PlannedPage> {
    for await (const page of pages) {
      state = page.state;
      yield page;
      if (packing.clock.nowMs() >= untilMs) return;
    }
  }
  const write = (file: WorkFile): Promise<void> => {
    const kind = 'known' in file ? 'known' : 'shards';
    const name = workName(round, kind, `${segment.id}-${segment[kind]}`);
    segment[kind] += 1;
    return 'known' in file ? work.saveRows(name, file.known) : work.save(name, { tasks: file.shard });
  };
  await forEachConcurrently(filesOf(packing, pagesInTime()), WRITE_CONCURRENCY, write, packing.signal);
  if (!state) throw new Error('The listing gave no page.');
  return { segment, state };
}

/** A page's last shard stays open for the next page, so that scattered changes do not each cost an execution. */
async function* filesOf(packing: Packing, pages: AsyncIterable<PlannedPage>): AsyncGenerator<WorkFile> {
  let known: HashRow[] = [];
  let open: Shard = [];
  for await (const page of pages) {
    known = known.concat(page.known);
    if (known.length >= KNOWN_ROWS_PER_FILE) {
      yield { known };
      known = [];
    }
    const shards = cutShards(open.concat(page.shards.flat()), packing.tuning);
    open = shards.pop() ?? [];
    for (const shard of shards) yield { shard };
  }
  if (known.length > 0) yield { known };
  if (open.length > 0) yield { shard: open };
}

import type { Progress } from '@baler/pack';
import * as z from 'zod';
import type { WorkArea } from '../jobs/work-area.ts';
import { progress } from '../state/job-record.ts';

/*
 * Each try at a shard leaves an empty object whose name says what it did, so that shards share no record
 * and one listing adds them all up:
 *
 *   tally/<round>=<shard>=<files>=<bytes>=<bytes read>=<token>
 */

const TALLY_FOLDER = 'tally/';
const BASELINE = 'progress';

const baseline = z.object({ round: z.int(), progress });

export interface ShardTally {
  readonly round: number;
  readonly shard: string;
  /** Zero, like `bytes`, unless the shard was finished. */
  readonly files: number;
  readonly bytes: number;
  readonly bytesRead: number;
}

export interface Tally {
  /** By every try at every shard of every round. */
  readonly bytesRead: number;
  readonly progress: Progress | undefined;
}

export function saveTally(work: WorkArea, tally: ShardTally, token: string): Promise<void> {
  const { round, shard, files, bytes, bytesRead } = tally;
  const name = [round, shard, files, bytes, bytesRead, token].join('=');
  return work.write(TALLY_FOLDER + name);
}

/** While the phase is `hashing`, the round's shards are added to this. */
export function saveProgress(work: WorkArea, round: number, known: Progress): Promise<void> {
  return work.save(BASELINE, { round, progress: known });
}

export async function readTally(work: WorkArea): Promise<Tally> {
  const known = await work.find(BASELINE, baseline);
  let bytesRead = 0;
  let files_done = known?.progress.files_done ?? 0;
  let bytes_done = known?.progress.bytes_done ?? 0;
  let lastCounted: string | undefined;
  for await (const name of work.names(TALLY_FOLDER)) {
    const [, round, shard, files, bytes, read] = /^(\d+)=([\w-]+)=(\d+)=(\d+)=(\d+)=/.exec(name) ?? [];
    bytesRead += Number(read ?? 0);
    const counts = known?.progress.phase === 'hashing' && Number(round) === known.round && Number(bytes) > 0;
    // The tries at one shard are listed next to each other.
    if (!counts || shard === lastCounted) continue;
    lastCounted = shard;
    files_done += Number(files);
    bytes_done += Number(bytes);
  }
  return { bytesRead, progress: known && { ...known.progress, files_done, bytes_done } };
}

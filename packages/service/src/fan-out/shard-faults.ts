import type { FailedResult, JobResult } from '@baler/pack';
import { hasChanged, messageOf } from '@baler/store';
import * as z from 'zod';
import type { WorkArea } from '../jobs/work-area.ts';
import { jobResult } from '../state/job-record.ts';

// A Distributed Map tells its caller only that too many children failed, so shards leave the reason here.

const FAILURE = 'failure';

const setback = z.object({
  cause: z.string(),
  /** The cause is a file that was overwritten or deleted after it was listed. */
  changed: z.boolean().optional(),
});

/** Stops the other shards. The state machine knows it by name, and does not retry it. */
export class ShardRefused extends Error {
  override readonly name = 'ShardRefused';
}

export function saveFailure(work: WorkArea, result: FailedResult): Promise<void> {
  return work.save(FAILURE, { result });
}

/** The permanent failure that a shard met. */
export async function findFailure(work: WorkArea): Promise<JobResult | undefined> {
  return (await work.find(FAILURE, z.object({ result: jobResult })))?.result;
}

export function saveSetback(work: WorkArea, round: number, error: unknown): Promise<void> {
  return work.save(`${round}/setback`, { cause: messageOf(error), changed: hasChanged(error) || undefined });
}

/** Why a shard of this round last ended without its hashes. */
export function findSetback(work: WorkArea, round: number): Promise<z.infer<typeof setback> | undefined> {
  return work.find(`${round}/setback`, setback);
}

import { FIRST_ROUND } from '@baler/pack';
import * as z from 'zod';

export const STEP_FORMAT = 1;

/** Becomes part of a key in the state bucket. */
const id = z.string().regex(/^[\w-]{1,80}$/);

const address = {
  format: z.literal(STEP_FORMAT),
  job_id: z.string(),
  /** Tells this run of the job's steps from every other. */
  token: id,
  /** From 1. A commit conflict or a changed object begins the next, with a new listing. */
  round: z.int().positive(),
};

/** All that travels between steps. Its size does not depend on the folder. */
export const stepState = z.object({
  ...address,
  next: z.enum(['list', 'hash']),
  /** Earlier rounds that were spoiled, most often by a change in the folder. */
  changes: z.int().nonnegative(),
  /** The round's plan so far. */
  plan: id.optional(),
  /** The key of the shard index, once the plan is complete. */
  index: z.string().optional(),
  /**
   * The index is empty, so the map is passed by. An execution keeps the definition that it began with, and an older
   * one knows neither this nor a third `next`. It still needs "hash" and the index.
   */
  nothing_to_hash: z.literal(true).optional(),
});

/** One item of a shard index, and the whole input of a shard's step. */
export const shardItem = z.object({ ...address, plan: id, shard: id });

export type StepState = z.infer<typeof stepState>;
export type ShardItem = z.infer<typeof shardItem>;

export function firstState(jobId: string, token: string): StepState {
  return { format: STEP_FORMAT, job_id: jobId, token, next: 'list', ...FIRST_ROUND };
}

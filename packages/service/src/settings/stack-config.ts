import * as z from 'zod';
import { storedSourceChanges } from '../sources/all-sources.ts';
import { prefixUri } from './prefix.ts';
import { type RecipeSettings, storedRecipeSettings } from './recipe.ts';
import { storedWatchSettings, type WatchSettings } from './watch.ts';

/** Attempts at one job. The queue's `maxReceiveCount` is the same, so the last failure is also the dead letter. */
export const MAX_JOB_ATTEMPTS = 5;

const GIB = 1024 ** 3;

export const DEFAULT_FAN_OUT = {
  inline_bytes: 2 * GIB,
  inline_files: 20_000,
  shard_bytes: GIB,
  shard_files: 5000,
  concurrency: 100,
};

const fanOut = z.object({
  /** A job with more than either of these left to read is fanned out. */
  inline_bytes: z.int().nonnegative().default(DEFAULT_FAN_OUT.inline_bytes),
  inline_files: z.int().nonnegative().default(DEFAULT_FAN_OUT.inline_files),
  shard_bytes: z.int().positive().default(DEFAULT_FAN_OUT.shard_bytes),
  shard_files: z.int().positive().default(DEFAULT_FAN_OUT.shard_files),
  /** Shards of one job that are hashed at once. */
  concurrency: z.int().positive().default(DEFAULT_FAN_OUT.concurrency),
});

export const DEFAULT_BREAKER = { revisions: 100, minutes: 10, crate_minutes: 360, echoes: 20 };

const breaker = z.object({
  /** A package is stopped once it has had this many revisions within `minutes`. */
  revisions: z.int().positive().default(DEFAULT_BREAKER.revisions),
  minutes: z.int().positive().default(DEFAULT_BREAKER.minutes),
  /** In place of `minutes` for the crate source, whose settle time slows a loop down. */
  crate_minutes: z.int().positive().default(DEFAULT_BREAKER.crate_minutes),
  /** A watched folder is tested for a loop once it has changed right after this many announcements in a row. */
  echoes: z.int().positive().default(DEFAULT_BREAKER.echoes),
});

/**
 * What was decided at deployment. It travels as JSON, in `BALER_CONFIG` and in the output `BalerConfig`, to commands
 * that may be older than the stack. So nothing in it refuses an unknown field: the construct has checked them.
 */
export const stackConfig = z.object({
  /** The only buckets that a job may read or write. `all` is for local mode. */
  buckets: z.union([z.array(z.string()), z.literal('all')]),
  requester_pays: z.array(z.string()).default([]),
  /** Stored settings win over these. */
  sources: storedSourceChanges.default({}),
  /** Null where there is no EventBridge: events then go straight to the rules' queues and the log. */
  event_bus: z.string().nullable().default('default'),
  package_revision_events: z.boolean().default(false),
  /** Whether failed jobs are noted for the sweeper, which tells people of them. */
  failure_notices: z.boolean().optional(),
  /** The most Lambdas that the stack runs at once while it has one large job. */
  concurrent_lambdas: z.int().positive().optional(),
  fan_out: fanOut.default(DEFAULT_FAN_OUT),
  /** The prefixes whose object events reach the watch queue. Every watch lies inside one. */
  watchable: z.union([z.array(prefixUri), z.literal('all')]).default([]),
  watches: z.array<z.ZodType<WatchSettings>>(storedWatchSettings).default([]),
  recipes: z.array<z.ZodType<RecipeSettings>>(storedRecipeSettings).optional(),
  breaker: breaker.default(DEFAULT_BREAKER),
});

export type StackConfig = z.infer<typeof stackConfig>;

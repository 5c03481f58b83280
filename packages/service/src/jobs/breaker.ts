import { createHash } from 'node:crypto';
import {
  ownRevision,
  type PackageHandle,
  type PackageName,
  REVISIONS_IN_HEAD,
  readBase,
  readHead,
  secondOf,
  secondsAfter,
} from '@baler/registry';
import { asPermanent, PackagingError, quote, type RecordFormat } from '@baler/store';
import * as z from 'zod';
import type { StackConfig } from '../settings/stack-config.ts';
import { sourceBehind } from '../sources/all-sources.ts';
import { isFromWatch, type Trigger } from '../sources/trigger.ts';
import type { StackParts } from '../stack/running-stack.ts';
import type { JobRecord } from '../state/job-record.ts';
import type { StateBucket } from '../state/state-bucket.ts';

const BREAKER_PREFIX = 'breakers/';

const breakerRecord = z.object({
  /** Why the package is stopped, while it is. */
  reason: z.string().optional(),
  /** Revisions up to this second came before the last reset. */
  reset_second: z.number(),
});

const BREAKER_FORMAT: RecordFormat<z.infer<typeof breakerRecord>> = {
  what: 'breaker record',
  version: 1,
  maxBytes: 16 * 1024,
  schema: breakerRecord,
  remedy: 'Delete it, which resets the breaker.',
};

/** Throws `BreakerTripped` if the job's package is stopped or must be. A retry that someone asked for resets it. */
export async function checkBreaker(
  stack: StackParts<'config' | 'state' | 'engine' | 'count'>,
  job: JobRecord,
  { registry, name }: PackageName,
): Promise<void> {
  const pkg = { ...stack.engine, registry, name };
  const stored = (await stack.state.read(keyOf(pkg), BREAKER_FORMAT))?.value;
  if (job.generation > 1 && job.attempts === 1)
    return stored?.reason === undefined ? undefined : reset(stack.state, pkg);
  const reason =
    stored?.reason ?? (await runawayRate(stack.config, pkg, job.trigger, stored?.reset_second ?? 0));
  if (reason === undefined) return;
  // A job that has committed must go on to say so, and it adds no other revision.
  if (job.attempts > 1 && (await ownRevision(pkg, await readBase(pkg), job.id, job.created_ms))) return;
  if (stored?.reason === undefined) await tripBreaker(stack.state, pkg, reason);
  stack.count('BreakerTrips', 1);
  throw new PackagingError(
    'BreakerTripped',
    `The package ${quote(name)} takes no more revisions, because ${reason}. Something is probably answering its events ` +
      'by writing to its folder or asking for it again. Stop that, or ignore the files that it writes. ' +
      `Then run "baler retry ${job.id}", which resets the breaker and packages the folder.`,
  );
}

/** `reason` completes "The package takes no more revisions, because …". */
export async function tripBreaker(state: StateBucket, pkg: PackageName, reason: string): Promise<void> {
  await state.update(keyOf(pkg), BREAKER_FORMAT, (stored) => ({
    reason,
    reset_second: stored?.reset_second ?? 0,
  }));
}

async function reset(state: StateBucket, pkg: PackageHandle): Promise<void> {
  const reset_second = secondOf((await readHead(pkg))?.value);
  await state.update(keyOf(pkg), BREAKER_FORMAT, () => ({ reset_second }));
}

/** A watch may rightly announce at every sweep, and its loops are found by `watches/echo-test.ts`. */
async function runawayRate(
  { breaker }: StackConfig,
  pkg: PackageHandle,
  trigger: Trigger,
  resetSecond: number,
): Promise<string | undefined> {
  if (isFromWatch(trigger)) return undefined;
  const limit = breaker.revisions;
  const minutes = breaker[sourceBehind(trigger)?.breakerSpan ?? 'minutes'];
  const since = Math.max(resetSecond, Math.floor(pkg.clock.nowMs() / 1000) - minutes * 60);
  // The job itself reports a registry that cannot be read, and says more.
  const head = await readHead(pkg).catch((error: unknown) => {
    if (asPermanent(error)) return undefined;
    throw error;
  });
  const recent = head?.value.revisions.filter(({ second }) => second > since).length ?? 0;
  if (recent < Math.min(limit, REVISIONS_IN_HEAD)) return undefined;
  let count = 0;
  for await (const _second of secondsAfter(pkg, since)) {
    count += 1;
    if (count === limit) return `it had ${limit} within ${minutes} minutes`;
  }
  return undefined;
}

function keyOf({ registry, name }: PackageName): string {
  return `${BREAKER_PREFIX}${createHash('sha256').update(`${registry}/${name}`).digest('hex')}.json`;
}

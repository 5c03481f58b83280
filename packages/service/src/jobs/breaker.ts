import { createHash } from 'node:crypto';
import { packageNameProblem } from '@baler/manifest';
import { type PackageHandle, REVISIONS_IN_HEAD, readHead, secondOf, secondsAfter } from '@baler/registry';
import {
  asPermanent,
  type ObjectLocation,
  PackagingError,
  quote,
  type RecordFormat,
  readRecord,
  updateRecord,
  withRetries,
} from '@baler/store';
import { z } from 'zod';
import type { RunningStack } from '../stack/running-stack.ts';
import { isFromWatch } from '../watches/rules.ts';
import type { JobRecord, Trigger } from './job-record.ts';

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

type PackageName = Pick<PackageHandle, 'registry' | 'name'>;

/** Throws `BreakerTripped` if the job's package is stopped or must be. A retry that someone asked for resets it. */
export async function checkBreaker(stack: RunningStack, job: JobRecord): Promise<void> {
  const { registry, name } = job;
  if (registry === undefined || name === undefined || packageNameProblem(name) !== undefined) return;
  // An earlier attempt may have committed, and then the job must say so.
  if (job.generation === 1 && job.attempts > 1) return;
  const pkg = { ...stack.engine, registry, name };
  const stored = await withRetries(stack.clock, undefined, () =>
    readRecord(stack.store, locationOf(stack, pkg), BREAKER_FORMAT),
  );
  let reason = stored?.value.reason;
  if (job.generation > 1) return reason === undefined ? undefined : reset(stack, pkg);
  if (reason === undefined) {
    reason = await runawayRate(stack, pkg, job.trigger, stored?.value.reset_second ?? 0);
    if (reason === undefined) return;
    await tripBreaker(stack, pkg, reason);
  }
  stack.count('BreakerTrips', 1);
  throw new PackagingError(
    'BreakerTripped',
    `The package ${quote(name)} takes no more revisions, because ${reason}. Something is probably answering its events ` +
      'by writing to its folder or asking for it again. Stop that, or ignore the files that it writes. ' +
      `Then run "baler retry ${job.id}", which resets the breaker and packages the folder.`,
  );
}

/** `reason` completes "The package takes no more revisions, because …". */
export async function tripBreaker(stack: RunningStack, pkg: PackageName, reason: string): Promise<void> {
  await updateRecord(stack, locationOf(stack, pkg), BREAKER_FORMAT, (stored) => ({
    reason,
    reset_second: stored?.reset_second ?? 0,
  }));
}

async function reset(stack: RunningStack, pkg: PackageHandle): Promise<void> {
  const reset_second = secondOf((await readHead(pkg))?.value);
  await updateRecord(stack, locationOf(stack, pkg), BREAKER_FORMAT, () => ({ reset_second }));
}

/** A watch may rightly announce at every sweep, and its loops are found by `watches/echo-test.ts`. */
async function runawayRate(
  stack: RunningStack,
  pkg: PackageHandle,
  trigger: Trigger,
  resetSecond: number,
): Promise<string | undefined> {
  if (isFromWatch(trigger)) return undefined;
  const { revisions: limit, ...spans } = stack.config.breaker;
  const minutes = trigger.type === 'ro-crate' ? spans.crate_minutes : spans.minutes;
  const since = Math.max(resetSecond, Math.floor(stack.clock.nowMs() / 1000) - minutes * 60);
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

function locationOf(stack: RunningStack, { registry, name }: PackageName): ObjectLocation {
  const digest = createHash('sha256').update(`${registry}/${name}`).digest('hex');
  return { bucket: stack.stateBucket, key: `${BREAKER_PREFIX}${digest}.json` };
}

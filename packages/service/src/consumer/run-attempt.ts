import { inferPackageName } from '@baler/manifest';
import {
  failedResult,
  type PackagingRequest,
  parseRequest,
  parseSourcePrefix,
  timeToWaitMs,
} from '@baler/pack';
import { asPermanent, folderPrefixOf } from '@baler/store';
import { checkBreaker } from '../jobs/breaker.ts';
import type { JobRecord } from '../jobs/job-record.ts';
import type { Lease } from '../jobs/lease.ts';
import { type Opening, readInbound } from '../sources/inbound.ts';
import { checkBucketAllowed } from '../stack/restricted-store.ts';
import type { RunningStack } from '../stack/running-stack.ts';
import { admit, withTrigger } from './admit.ts';
import { type Packaging, packageOrFanOut } from './package-or-fan-out.ts';

export type AttemptEnd =
  | Packaging
  | { readonly kind: 'ignored'; readonly reason: string; readonly name?: string | undefined }
  | { readonly kind: 'wait'; readonly reason: 'settle' | 'wait_for'; readonly dueMs: number };

/** Takes a running job as far as it can go now. A transient failure throws. */
export async function runAttempt(stack: RunningStack, lease: Lease): Promise<AttemptEnd> {
  try {
    return (await admitJob(stack, lease)) ?? (await packageJob(stack, lease));
  } catch (error) {
    const failure = asPermanent(error);
    if (!failure) throw error;
    return { kind: 'result', result: failedResult(failure) };
  }
}

export function requestOf(job: JobRecord): PackagingRequest {
  return withTrigger(parseRequest(job.event_request ?? job.body), job.trigger);
}

/** Fixes the job's request and name. Returns an end if the job cannot go on now. */
async function admitJob(stack: RunningStack, lease: Lease): Promise<AttemptEnd | undefined> {
  const { body, name, generation, created_ms, trigger, not_before_ms } = lease.record;
  // A bag's own files, or a crate around this one, may land while a crate's folder settles.
  const looksAgain =
    trigger.type === 'ro-crate' && stack.clock.nowMs() >= (not_before_ms ?? Number.POSITIVE_INFINITY);
  if (name !== undefined && !looksAgain) return undefined;
  const opening = readInbound(body);
  if (opening.kind === 'noise' || opening.kind === 'resume')
    return { kind: 'ignored', reason: 'The message asks for nothing.' };
  const admission = await admit(stack, lease.record, opening);
  if (admission.kind === 'ignored') return { ...admission, name: name ?? nameSuggestedBy(opening) };

  const request = parseRequest(admission.request);
  const { folder } = parseSourcePrefix(request.sourcePrefix).decoded;
  const job = await lease.update({
    event_request: opening.kind === 'request' ? undefined : admission.request,
    registry: request.registry ?? folder.bucket,
    name: request.packageName ?? inferPackageName(folder.prefix),
    not_before_ms:
      !looksAgain && generation === 1 && admission.settleSeconds > 0
        ? created_ms + admission.settleSeconds * 1000
        : undefined,
  });
  for (const bucket of [folder.bucket, job.registry ?? folder.bucket]) {
    checkBucketAllowed(bucket, stack.config.buckets, stack.stateBucket);
  }
  return undefined;
}

/** People look for a run by its name, also when it was not packaged. */
function nameSuggestedBy(opening: Opening): string | undefined {
  if ('folder' in opening) return inferPackageName(opening.folder.prefix);
  if ('file' in opening) return inferPackageName(folderPrefixOf(opening.file.key));
  return undefined;
}

async function packageJob(stack: RunningStack, lease: Lease): Promise<AttemptEnd> {
  const job = lease.record;
  const { engine, clock } = stack;
  const { signal } = lease;
  if (job.not_before_ms !== undefined && clock.nowMs() < job.not_before_ms) {
    return { kind: 'wait', reason: 'settle', dueMs: job.not_before_ms };
  }
  const request = requestOf(job);
  const waitMs = await timeToWaitMs({ ...engine, signal }, request, job.opened_ms);
  if (waitMs !== undefined) return { kind: 'wait', reason: 'wait_for', dueMs: clock.nowMs() + waitMs };
  await checkBreaker(stack, job);

  stack.log('info', 'job started', {
    job_id: job.id,
    attempt: job.attempts,
    registry: job.registry,
    name: job.name,
  });
  const retriedSinceMs = job.attempts > 1 || job.generation > 1 ? job.created_ms : undefined;
  return packageOrFanOut(stack, lease, { ...request, waitFor: undefined }, retriedSinceMs);
}

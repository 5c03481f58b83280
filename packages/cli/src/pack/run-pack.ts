import { createAwsEngine } from '@baler/aws/s3';
import {
  type FailedResult,
  failedResult,
  type JobResult,
  type PreviewResult,
  packageNow,
  parseRequest,
  previewPackage,
  WAIT_FOR_LIMIT_MS,
} from '@baler/pack';
import { asFinal, quote } from '@baler/store';
import type { Invocation, Verdict } from '../command.ts';
import { describeProgress, describeResult } from './describe-result.ts';
import { buildRequestBody } from './request-body.ts';
import type { PackFlags } from './request-flags.ts';

export async function runPack(
  folder: string | undefined,
  flags: PackFlags,
  invocation: Invocation,
): Promise<Verdict> {
  const { output, signal } = invocation;
  const result = await pack(folder, flags, invocation).catch((error: unknown) => {
    signal.throwIfAborted();
    return asFailedResult(error);
  });
  output.warnings(result.warnings);
  if (result.status === 'failed') {
    await output.failure(result.error, result);
    return 'failed';
  }
  await output.result(result, describeResult(result));
  return 'ok';
}

async function pack(
  folder: string | undefined,
  flags: PackFlags,
  { output, signal }: Invocation,
): Promise<JobResult | PreviewResult> {
  const request = parseRequest(await buildRequestBody(folder, flags));
  const engine = createAwsEngine();
  if (flags.dryRun) return previewPackage(request, engine, signal);
  return packageNow(request, engine, {
    signal,
    onWait: (key) =>
      output.note(`Waiting for ${quote(key)}, for up to ${WAIT_FOR_LIMIT_MS / 60_000} minutes.`),
    onProgress: (progress) => output.progress(describeProgress(progress)),
  });
}

function asFailedResult(error: unknown): FailedResult {
  const failure = asFinal(error);
  if (!failure) throw error;
  return failedResult(failure);
}

import { createAwsEngine } from '@baler/aws/s3';
import {
  editNow,
  type FailedResult,
  finalResult,
  type JobResult,
  type Order,
  orderFromJson,
  type PreviewResult,
  type Progress,
  packageNow,
  parseRequestJson,
  previewEdit,
  previewPackage,
  type TunedEngine,
  WAIT_FOR_LIMIT_MS,
} from '@baler/pack';
import { quote } from '@baler/store';
import type { Invocation, Verdict } from '../command.ts';
import { describeProgress, describeResult } from './describe-result.ts';
import { buildRequestBody } from './request-body.ts';
import type { PackFlags } from './request-flags.ts';

export function runPack(
  folder: string | undefined,
  flags: PackFlags,
  invocation: Invocation,
): Promise<Verdict> {
  const order = buildRequestBody(folder, flags).then((body) => orderFromJson(parseRequestJson(body)));
  return runOrder(order, flags, invocation);
}

/** Runs a job in this process, and reports it. A refusal while `ordering` is reported as a failed job too. */
export async function runOrder(
  ordering: Promise<Order>,
  { dryRun }: Pick<PackFlags, 'dryRun'>,
  invocation: Invocation,
  engine: TunedEngine = createAwsEngine(),
): Promise<Verdict> {
  const { output, signal } = invocation;
  const run = dryRun ? preview : carryOut;
  const result = await ordering
    .then<JobResult | PreviewResult>((order) => run(order, engine, invocation))
    .catch((error: unknown) => finalResult(error, undefined, signal));
  output.warnings(result.warnings);
  if (result.status === 'failed') {
    await output.failure(result.error, result);
    return 'failed';
  }
  await output.result(result, describeResult(result));
  return 'ok';
}

function preview(
  order: Order,
  engine: TunedEngine,
  { signal }: Invocation,
): Promise<PreviewResult | FailedResult> {
  return order.kind === 'edit'
    ? previewEdit(order.edit, engine, signal)
    : previewPackage(order.request, engine, signal);
}

function carryOut(order: Order, engine: TunedEngine, { output, signal }: Invocation): Promise<JobResult> {
  const options = {
    signal,
    onWait: (key: string) =>
      output.note(`Waiting for ${quote(key)}, for up to ${WAIT_FOR_LIMIT_MS / 60_000} minutes.`),
    onProgress: (progress: Progress) => output.progress(describeProgress(progress)),
  };
  return order.kind === 'edit'
    ? editNow(order.edit, engine, options)
    : packageNow(order.request, engine, options);
}

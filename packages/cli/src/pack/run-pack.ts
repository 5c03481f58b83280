import { createAwsEngine } from '@baler/aws/s3';
import {
  editNow,
  type FailedResult,
  finalResult,
  type JobResult,
  type NowOptions,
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
  const run = dryRun ? preview : carryOut;
  return reportJob(
    ordering.then<JobResult | PreviewResult>((order) => run(order, engine, invocation)),
    invocation,
  );
}

/** `describe` gives further lines for a job that did not fail. */
export async function reportJob<Result extends JobResult | PreviewResult>(
  running: Promise<Result>,
  { output, signal }: Invocation,
  describe: (result: Result) => string[] = () => [],
): Promise<Verdict> {
  const result = await running.catch((error: unknown) => finalResult(error, undefined, signal));
  output.warnings(result.warnings);
  if (result.status === 'failed') {
    await output.failure(result.error, result);
    return 'failed';
  }
  await output.result(result, [...describeResult(result), ...describe(result)]);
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

export function jobOptions({ output, signal }: Invocation): NowOptions {
  return {
    signal,
    onWait: (key: string) =>
      output.note(`Waiting for ${quote(key)}, for up to ${WAIT_FOR_LIMIT_MS / 60_000} minutes.`),
    onProgress: (progress: Progress) => output.progress(describeProgress(progress)),
  };
}

function carryOut(order: Order, engine: TunedEngine, invocation: Invocation): Promise<JobResult> {
  const options = jobOptions(invocation);
  return order.kind === 'edit'
    ? editNow(order.edit, engine, options)
    : packageNow(order.request, engine, options);
}

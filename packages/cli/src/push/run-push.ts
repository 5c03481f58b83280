import { createAwsEngine, withDataStore } from '@baler/aws/s3';
import { type PushResult, parseRequestJson, pushNow, requestFromJson } from '@baler/pack';
import { formatBytes } from '@baler/store';
import { type Invocation, UsageError, type Verdict } from '../command.ts';
import { buildRequestBody } from '../pack/request-body.ts';
import type { PackFlags } from '../pack/request-flags.ts';
import { jobOptions, reportJob } from '../pack/run-pack.ts';

export function runPush(
  directory: string,
  folder: string | undefined,
  flags: PackFlags,
  invocation: Invocation,
): Promise<Verdict> {
  if (/^(?:quilt\+)?s3:\/\//i.test(directory))
    throw new UsageError(
      '"push" takes a local directory first. For a folder that is in S3, use "baler pack".',
    );
  const pushing = async (): Promise<PushResult> => {
    const json = parseRequestJson(await buildRequestBody(folder, flags));
    const stack =
      flags.stack === undefined
        ? undefined
        : await (await import('../stack/open-stack.ts')).openStack(flags, invocation.output);
    const request = stack
      ? await (await import('@baler/service')).requestOnStack(stack, json)
      : requestFromJson(json);
    const engine = withDataStore(stack?.engine ?? createAwsEngine());
    return pushNow(directory, request, engine, { ...jobOptions(invocation), isDryRun: flags.dryRun });
  };
  return reportJob(pushing(), invocation, ({ bytes_written }) => [
    flags.dryRun
      ? `  At least ${formatBytes(bytes_written)} to upload`
      : `  ${formatBytes(bytes_written)} uploaded`,
  ]);
}

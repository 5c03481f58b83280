import { createAwsEngine, withDataStore } from '@baler/aws/s3';
import { type CopyChoices, copyNow, copyRequest } from '@baler/pack';
import { namedPackage } from '@baler/registry';
import { formatBytes } from '@baler/store';
import { checkArgument, type Invocation, type Verdict } from '../command.ts';
import type { RegistryFlags } from '../inspect/package-flags.ts';
import { jobOptions, reportJob } from '../pack/run-pack.ts';

export type CopyFlags = RegistryFlags & CopyChoices;

export function runCopy(
  pkg: string,
  registry: string,
  flags: CopyFlags,
  invocation: Invocation,
): Promise<Verdict> {
  const request = checkArgument(() => copyRequest(namedPackage(pkg, flags.registry), registry, flags));
  const copying = copyNow(request, withDataStore(createAwsEngine()), jobOptions(invocation));
  return reportJob(copying, invocation, ({ bytes_copied }) => [
    request.folder
      ? `  ${formatBytes(bytes_copied)} copied by S3`
      : '  Its files stay where they are. --with-data copies them.',
  ]);
}

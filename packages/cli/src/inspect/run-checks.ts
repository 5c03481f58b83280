import {
  destinationRoot,
  type Globs,
  type Installation,
  installPackage,
  type Verification,
  type VerifyOptions,
  verifyPackage,
} from '@baler/registry';
import { formatBytes, formatCount } from '@baler/store';
import { checkArgument, type Invocation, type Verdict } from '../command.ts';
import { checkProgress, inspectingPackage, keyLines, problemLines } from './inspecting.ts';
import type { RegistryFlags } from './package-flags.ts';

export type VerifyFlags = RegistryFlags & Globs & Pick<VerifyOptions, 'dir' | 'quick'>;
export type InstallFlags = RegistryFlags & Globs & { readonly force?: true };

export function runVerify(uri: string, flags: VerifyFlags, invocation: Invocation): Promise<Verdict> {
  const { output } = invocation;
  return inspectingPackage(uri, flags, invocation, async (engine, pkg) => {
    const report = await verifyPackage(engine, pkg, {
      ...flags,
      onProgress: (progress) => output.progress(checkProgress('Verifying', progress)),
    });
    output.warnings(report.warnings);
    await output.report(report, verifiedLines(report, flags));
    return report.ok ? 'ok' : 'failed';
  });
}

async function* verifiedLines(report: Verification, { dir, quick }: VerifyFlags): AsyncGenerator<string> {
  yield* problemLines(report.problems);
  yield* keyLines('misrecorded', report.misrecorded);
  yield* keyLines('rewritten', report.rewritten);
  let hasExtras = false;
  for await (const line of keyLines('extra', report.extra)) {
    hasExtras = true;
    yield line;
  }
  const method = quick ? 'checked for presence and size only' : 'checked by hash';
  yield `${report.ok ? 'OK' : 'FAILED'}: ${formatCount(report.entries, 'file')}, ${formatBytes(report.bytes)}, ${method}`;
  yield `  ${report.uri}`;
  if (hasExtras && dir === undefined)
    yield '  Extra files lie in the source folder outside this revision, and do not fail the check.';
}

export async function runInstall(
  uri: string,
  dir: string,
  flags: InstallFlags,
  invocation: Invocation,
): Promise<Verdict> {
  const { output } = invocation;
  // A wrong call is told before a manifest, which may be large, is read.
  const root = checkArgument(() => destinationRoot(dir));
  return inspectingPackage(uri, flags, invocation, async (engine, pkg) => {
    const report = await installPackage(engine, pkg, root, {
      force: flags.force,
      onProgress: (progress) => output.progress(checkProgress('Installing', progress)),
    });
    output.warnings(report.warnings);
    await output.report(report, installedLines(report));
    if (report.error) output.error(report.error);
    return report.error ? 'failed' : 'ok';
  });
}

async function* installedLines(report: Installation): AsyncGenerator<string> {
  yield* problemLines(report.problems);
  if (report.error) return;
  const kept = report.kept > 0 ? `, ${formatCount(report.kept, 'file')} there already` : '';
  yield `Installed ${formatCount(report.entries, 'file')}, ${formatBytes(report.bytes)}, in ${report.directory}: ${formatBytes(report.bytes_read)} read${kept}`;
  yield `  ${report.uri}`;
}

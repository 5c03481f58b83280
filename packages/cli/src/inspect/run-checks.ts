import {
  type Installation,
  installPackage,
  type Verification,
  type VerifyOptions,
  verifyPackage,
  withPackage,
} from '@baler/registry';
import { formatBytes, formatCount } from '@baler/store';
import type { Invocation, Verdict } from '../command.ts';
import { checkProgress, inspecting, keyLines, problemLines } from './inspecting.ts';

type VerifyFlags = Pick<VerifyOptions, 'dir' | 'quick'>;

export function runVerify(uri: string, flags: VerifyFlags, invocation: Invocation): Promise<Verdict> {
  const { output } = invocation;
  return inspecting(invocation, (engine) =>
    withPackage(engine, uri, async (pkg) => {
      const report = await verifyPackage(engine, pkg, {
        ...flags,
        onProgress: (progress) => output.progress(checkProgress('Verifying', progress)),
      });
      output.warnings(report.warnings);
      await output.report(report, verifiedLines(report, flags));
      return report.ok ? 'ok' : 'failed';
    }),
  );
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

export function runInstall(
  uri: string,
  dir: string,
  flags: { force?: true },
  invocation: Invocation,
): Promise<Verdict> {
  const { output } = invocation;
  return inspecting(invocation, (engine) =>
    withPackage(engine, uri, async (pkg) => {
      const report = await installPackage(engine, pkg, dir, {
        force: flags.force,
        onProgress: (progress) => output.progress(checkProgress('Installing', progress)),
      });
      output.warnings(report.warnings);
      await output.report(report, installedLines(report));
      if (report.error) output.error(report.error);
      return report.error ? 'failed' : 'ok';
    }),
  );
}

async function* installedLines(report: Installation): AsyncGenerator<string> {
  yield* problemLines(report.problems);
  if (report.error) return;
  const kept = report.kept > 0 ? `, ${formatCount(report.kept, 'file')} there already` : '';
  yield `Installed ${formatCount(report.entries, 'file')}, ${formatBytes(report.bytes)}, in ${report.directory}: ${formatBytes(report.bytes_read)} read${kept}`;
  yield `  ${report.uri}`;
}

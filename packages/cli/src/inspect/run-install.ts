import { type Installation, installPackage, withPackage } from '@baler/registry';
import { formatBytes, formatCount } from '@baler/store';
import type { Invocation, Verdict } from '../command.ts';
import { checkProgress, inspecting, problemLines } from './inspecting.ts';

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
      await output.report(report, describe(report));
      if (report.error) output.error(report.error);
      return report.error ? 'failed' : 'ok';
    }),
  );
}

async function* describe(report: Installation): AsyncGenerator<string> {
  yield* problemLines(report.problems);
  if (report.error) return;
  const kept = report.kept > 0 ? `, ${formatCount(report.kept, 'file')} there already` : '';
  yield `Installed ${formatCount(report.entries, 'file')}, ${formatBytes(report.bytes)}, in ${report.directory}: ${formatBytes(report.bytes_read)} read${kept}`;
  yield `  ${report.uri}`;
}

import { type BagReport, type UnpackLimits, unpackBag, verifyBag, withBag } from '@baler/exchange';
import type { CheckProgress } from '@baler/registry';
import { formatBytes, formatCount } from '@baler/store';
import type { Invocation, Verdict } from '../command.ts';
import { checkProgress, inspecting, problemLines } from '../inspect/inspecting.ts';

/** Verifies a bag, and with `dir` unpacks it too. */
export function runBag(
  path: string,
  dir: string | undefined,
  { maxBytes }: UnpackLimits,
  invocation: Invocation,
): Promise<Verdict> {
  const { output } = invocation;
  const onProgress = (progress: CheckProgress): void =>
    output.progress(checkProgress(dir === undefined ? 'Verifying' : 'Unpacking', progress));
  return inspecting(invocation, (engine) =>
    withBag(engine, path, { maxBytes }, async (bag) => {
      const report = await (dir === undefined
        ? verifyBag(engine, bag, { onProgress })
        : unpackBag(engine, bag, dir, { onProgress }));
      output.warnings(report.warnings);
      await output.report(report, describe(report, dir));
      return report.ok ? 'ok' : 'failed';
    }),
  );
}

async function* describe(report: BagReport, dir: string | undefined): AsyncGenerator<string> {
  yield* problemLines(report.problems);
  yield `${report.ok ? 'OK' : 'FAILED'}: BagIt ${report.version}, ${formatCount(report.entries, 'file')}, ${formatBytes(report.bytes)}`;
  if (dir !== undefined) yield report.ok ? `  Unpacked in ${dir}` : '  Nothing was unpacked.';
}

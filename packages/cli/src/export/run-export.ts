import { type ExportFormat, exportDirectory, saveExport } from '@baler/exchange';
import type { ExportExtras, ExportReport } from '@baler/exchange/formats';
import { type CheckProgress, type Globs, isFolder } from '@baler/registry';
import { formatBytes, formatCount } from '@baler/store';
import { type Invocation, UsageError, type Verdict } from '../command.ts';
import { checkProgress, inspecting, inspectingPackage } from '../inspect/inspecting.ts';
import type { RegistryFlags } from '../inspect/package-flags.ts';

export interface ExportFlags extends RegistryFlags, Globs, ExportExtras {
  readonly format: ExportFormat;
  readonly output: string;
  readonly force?: true;
  readonly json?: true;
}

/** A directory that exists wins over a package's short name, which never starts as a path does. */
export async function runExport(what: string, flags: ExportFlags, invocation: Invocation): Promise<Verdict> {
  if (/^\.{0,2}\//.test(what) || (await isFolder(what))) return runDirectoryExport(what, flags, invocation);
  const { target, options, report } = planExport(flags, invocation);
  return inspectingPackage(what, flags, invocation, async (engine, pkg) =>
    report(await saveExport(engine, pkg, target, options)),
  );
}

export function runDirectoryExport(
  directory: string,
  flags: ExportFlags,
  invocation: Invocation,
): Promise<Verdict> {
  const { target, options, report } = planExport(flags, invocation);
  return inspecting(invocation, async (engine) =>
    report(await exportDirectory(engine, directory, target, options)),
  );
}

interface ExportPlan {
  readonly target: string | typeof toStandardOutput;
  readonly options: ExportFlags & { onProgress(progress: CheckProgress): void };
  report(report: ExportReport): Promise<Verdict>;
}

function planExport(flags: ExportFlags, { output }: Invocation): ExportPlan {
  const isPiped = flags.output === '-';
  if (isPiped && flags.json)
    throw new UsageError('--json and "-o -" both need standard output. Name a file, or leave out --json.');
  if (isPiped && process.stdout.isTTY)
    throw new UsageError('Standard output is a terminal. Name a file with -o, or pipe the output.');
  return {
    target: isPiped ? toStandardOutput : flags.output,
    options: { ...flags, onProgress: (progress) => output.progress(checkProgress('Exporting', progress)) },
    async report(report): Promise<Verdict> {
      output.warnings(report.warnings);
      const lines = [
        `Exported ${formatCount(report.entries, 'file')}, ${formatBytes(report.bytes)}, to ${report.output ?? 'standard output'}`,
        `  ${report.uri}`,
        `  SHA-256 ${report.output_sha256}`,
      ];
      if (isPiped) for (const line of lines) output.note(line);
      else await output.result(report, lines);
      return 'ok';
    },
  };
}

async function toStandardOutput(body: AsyncIterable<Uint8Array>): Promise<void> {
  for await (const block of body) {
    const cause = await new Promise<Error | null | undefined>((written) =>
      process.stdout.write(block, written),
    );
    if (cause) throw new Error(`Standard output did not take the whole export: ${cause.message}`, { cause });
  }
}

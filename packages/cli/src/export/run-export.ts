import { type ExportFormat, saveExport } from '@baler/exchange';
import type { ExportExtras } from '@baler/exchange/formats';
import type { Globs } from '@baler/registry';
import { formatBytes, formatCount } from '@baler/store';
import { type Invocation, UsageError, type Verdict } from '../command.ts';
import { checkProgress, inspectingPackage } from '../inspect/inspecting.ts';
import type { RegistryFlags } from '../inspect/package-flags.ts';

export interface ExportFlags extends RegistryFlags, Globs, ExportExtras {
  readonly format: ExportFormat;
  readonly output: string;
  readonly force?: true;
  readonly json?: true;
}

export async function runExport(uri: string, flags: ExportFlags, invocation: Invocation): Promise<Verdict> {
  const { output } = invocation;
  const isPiped = flags.output === '-';
  if (isPiped && flags.json)
    throw new UsageError('--json and "-o -" both need standard output. Name a file, or leave out --json.');
  if (isPiped && process.stdout.isTTY)
    throw new UsageError('Standard output is a terminal. Name a file with -o, or pipe the output.');
  return inspectingPackage(uri, flags, invocation, async (engine, pkg) => {
    const report = await saveExport(engine, pkg, isPiped ? toStandardOutput : flags.output, {
      ...flags,
      onProgress: (progress) => output.progress(checkProgress('Exporting', progress)),
    });
    output.warnings(report.warnings);
    const lines = [
      `Exported ${formatCount(report.entries, 'file')}, ${formatBytes(report.bytes)}, to ${report.output ?? 'standard output'}`,
      `  ${report.uri}`,
      `  SHA-256 ${report.output_sha256}`,
    ];
    if (isPiped) for (const line of lines) output.note(line);
    else await output.result(report, lines);
    return 'ok';
  });
}

async function toStandardOutput(body: AsyncIterable<Uint8Array>): Promise<void> {
  for await (const block of body) {
    const cause = await new Promise<Error | null | undefined>((written) =>
      process.stdout.write(block, written),
    );
    if (cause) throw new Error(`Standard output did not take the whole export: ${cause.message}`, { cause });
  }
}

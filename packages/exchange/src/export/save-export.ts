import { createHash } from 'node:crypto';
import type { CheckProgress, OpenPackage } from '@baler/registry';
import type { Engine } from '@baler/store';
import { startExportOf } from './export-package.ts';
import { type Exportable, exportablePackage } from './exportable.ts';
import { saveToDisk } from './file-output.ts';
import type { ExportExtras, ExportFormat, ExportReport } from './formats.ts';
import { refuseOversized, saveToS3 } from './s3-output.ts';

/** A path, an `s3://` URL, or a function that takes the whole stream. */
export type ExportOutput = string | ((body: AsyncIterable<Uint8Array>) => Promise<void>);

export interface SaveOptions extends ExportExtras {
  readonly format: ExportFormat;
  /** Replaces an existing output, once the new one is whole. */
  readonly force?: boolean | undefined;
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
}

export function saveExport(
  engine: Engine,
  pkg: OpenPackage,
  output: ExportOutput,
  options: SaveOptions,
): Promise<ExportReport> {
  return saveExportOf(engine, exportablePackage(engine, pkg), output, options);
}

export async function saveExportOf(
  engine: Engine,
  from: Exportable,
  output: ExportOutput,
  { format, force = false, onProgress, withMetadata, info }: SaveOptions,
): Promise<ExportReport> {
  const started = await startExportOf(engine, from, format, onProgress, { withMetadata, info });
  const hash = createHash('sha256');
  let outputBytes = 0;
  async function* measured(): AsyncGenerator<Uint8Array> {
    for await (const block of started.body) {
      hash.update(block);
      outputBytes += block.length;
      yield block;
    }
  }
  const made = { ...started, body: measured() };
  let saved: string | null = null;
  try {
    if (typeof output !== 'string') await output(made.body);
    else if (/^s3:\/\//i.test(output)) {
      if (format !== 'sha256sums' && format !== 'xlsx') await refuseOversized(from);
      saved = await saveToS3(engine, made, output, force);
    } else saved = await saveToDisk(made, output, force);
  } finally {
    await made.body.return(undefined);
  }
  return {
    status: 'exported',
    uri: from.uri,
    format,
    output: saved,
    ...started.summary(),
    output_bytes: outputBytes,
    output_sha256: hash.digest('hex'),
  };
}

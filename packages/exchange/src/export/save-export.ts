import { createHash } from 'node:crypto';
import { type CheckProgress, type OpenPackage, revisionUri } from '@baler/registry';
import type { Engine } from '@baler/store';
import { startExport } from './export-package.ts';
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

export async function saveExport(
  engine: Engine,
  pkg: OpenPackage,
  output: ExportOutput,
  { format, force = false, onProgress, withMetadata, info }: SaveOptions,
): Promise<ExportReport> {
  const started = await startExport(engine, pkg, format, onProgress, { withMetadata, info });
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
      if (format !== 'sha256sums' && format !== 'xlsx') await refuseOversized(pkg);
      saved = await saveToS3(engine, made, output, force);
    } else saved = await saveToDisk(made, output, force);
  } finally {
    await made.body.return(undefined);
  }
  return {
    status: 'exported',
    uri: revisionUri(pkg),
    format,
    output: saved,
    ...started.summary(),
    output_bytes: outputBytes,
    output_sha256: hash.digest('hex'),
  };
}

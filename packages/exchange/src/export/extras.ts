import { type JsonValue, strictJson } from '@baler/manifest';
import { revisionUri } from '@baler/registry';
import { CrateError, formatBagTags } from '@baler/ro-crate';
import { PackagingError } from '@baler/store';
import type { ZipMember } from '../zip/write-zip.ts';
import type { ExportExtras, ExportFormat } from './formats.ts';
import type { ExportSource } from './source.ts';

export function checkExtras({ withMetadata, info = [] }: ExportExtras, format: ExportFormat): void {
  if (withMetadata && (format === 'sha256sums' || format === 'xlsx'))
    throw refusal(
      `--with-metadata adds a file to an archive, and "${format}" is none. Use "baler show --json" beside it.`,
    );
  if (info.length > 0 && format !== 'bagit')
    throw refusal('--info fills bag-info.txt, so it needs the format "bagit".');
  if (info.some(([label]) => label.toLowerCase() === 'payload-oxum'))
    throw refusal('Baler works out Payload-Oxum from the files. Leave it out of --info.');
  try {
    formatBagTags(info);
  } catch (error) {
    throw error instanceof CrateError ? refusal(error.message) : error;
  }
}

function refusal(message: string): PackagingError {
  return new PackagingError('InvalidRequest', message);
}

/**
 * The file that says what an archive is, if that was asked for. No file of the package can have its name: the top hash
 * in it covers all of their names.
 */
export function* metadataFile({ from: { pkg }, extras }: ExportSource, folder: string): Generator<ZipMember> {
  if (!extras.withMetadata || !pkg) return;
  const { registry, name, topHash, header, selection } = pkg;
  const fields = new Map<string, JsonValue>([
    ['format', 1n],
    ['uri', revisionUri(pkg)],
    ['registry', registry],
    ['name', name],
    ['top_hash', topHash],
    ['message', header.get('message') ?? null],
    ['metadata', header.get('user_meta') ?? null],
    ['workflow', header.get('workflow') ?? null],
    ['selection', selection.description || null],
  ]);
  yield textFile(`${folder}quilt-package-${topHash}.json`, `${strictJson(fields)}\n`);
}

export function textFile(name: string, text: string): ZipMember {
  const bytes = Buffer.from(text);
  return { name, size: bytes.length, bytes: [bytes] };
}

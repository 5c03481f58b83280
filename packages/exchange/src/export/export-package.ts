import {
  type CheckProgress,
  type CheckWarning,
  misrecordedWarnings,
  nameWarnings,
  type OpenPackage,
} from '@baler/registry';
import { BAG_FILE } from '@baler/ro-crate';
import { type Engine, PackagingError, quote } from '@baler/store';
import { crateZip, elnArchive, plainZip } from './archives.ts';
import { checksumList } from './checksum-list.ts';
import { checkExtras } from './extras.ts';
import { EXPORT_FORMATS, type ExportExtras, type ExportFormat, isExportFormat } from './formats.ts';
import { newBag } from './new-bag.ts';
import { packagedBag } from './packaged-bag.ts';
import { ExportSource, type FormatWriter } from './source.ts';

const WRITERS: Readonly<Record<ExportFormat, FormatWriter>> = {
  zip: plainZip,
  'crate.zip': crateZip,
  eln: elnArchive,
  bagit: async (source) => ((await source.landmarks()).has(BAG_FILE) ? packagedBag : newBag)(source),
  sha256sums: checksumList,
  xlsx: async (source) => (await import('./package-workbook.ts')).packageWorkbook(source),
};

export interface PackageExport {
  /** Only ASCII letters, digits, "_", "-" and ".". */
  readonly fileName: string;
  readonly mediaType: string;
  /** Iterate once, while the package is open. If it throws, what it gave is of no use and has no zip's ending. */
  readonly body: AsyncIterable<Uint8Array>;
  /** The package's files that went in, and their bytes. Complete once `body` has ended. */
  summary(): { readonly entries: number; readonly bytes: number; readonly warnings: CheckWarning[] };
}

/** Refuses whatever can be told in advance. The files are read as `body` is, and their hashes checked. */
export async function startExport(
  engine: Engine,
  pkg: OpenPackage,
  format: ExportFormat,
  onProgress?: (progress: CheckProgress) => void,
  extras: ExportExtras = {},
): Promise<PackageExport> {
  if (!isExportFormat(format)) {
    const known = Object.keys(EXPORT_FORMATS).join(', ');
    throw new PackagingError('InvalidRequest', `${quote(format)} is not a format. Give one of ${known}.`);
  }
  checkExtras(extras, format);
  const source = new ExportSource(engine, pkg, onProgress, extras);
  const { ending, mediaType } = EXPORT_FORMATS[format];
  return {
    fileName: source.stem + ending,
    mediaType,
    body: await WRITERS[format](source),
    summary: () => ({
      entries: source.done.files,
      bytes: source.done.bytes,
      warnings: [
        ...nameWarnings(pkg),
        ...partialCrateWarnings(pkg, format),
        ...misrecordedWarnings(source.misrecorded),
      ],
    }),
  };
}

function partialCrateWarnings({ selection }: OpenPackage, format: ExportFormat): CheckWarning[] {
  if (selection.description === '' || (format !== 'eln' && format !== 'crate.zip')) return [];
  const message = `The crate is as it was packaged, so it may describe files that ${selection.description} left out.`;
  return [{ code: 'PartialCrate', message }];
}

export function outputTaken(output: string): PackagingError {
  return new PackagingError(
    'ExportRefused',
    `${quote(output)} exists, and was left alone. Choose another name, or replace it with --force.`,
  );
}

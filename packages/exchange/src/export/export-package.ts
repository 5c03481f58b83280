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
import { type Exportable, exportablePackage } from './exportable.ts';
import { checkExtras } from './extras.ts';
import {
  EXPORT_FORMATS,
  type ExportExtras,
  type ExportFormat,
  isCrateFormat,
  isExportFormat,
} from './formats.ts';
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

export function startExport(engine: Engine, pkg: OpenPackage, format: ExportFormat): Promise<PackageExport> {
  return startExportOf(engine, exportablePackage(engine, pkg), format);
}

/** Refuses whatever can be told in advance. The files are read as `body` is, and their hashes checked. */
export async function startExportOf(
  engine: Engine,
  from: Exportable,
  format: ExportFormat,
  onProgress?: (progress: CheckProgress) => void,
  extras: ExportExtras = {},
): Promise<PackageExport> {
  if (!isExportFormat(format)) {
    const known = Object.keys(EXPORT_FORMATS).join(', ');
    throw new PackagingError('InvalidRequest', `${quote(format)} is not a format. Give one of ${known}.`);
  }
  checkExtras(extras, format);
  const source = new ExportSource(engine, from, onProgress, extras);
  const { ending, mediaType } = EXPORT_FORMATS[format];
  return {
    fileName: from.stem + ending,
    mediaType,
    body: await WRITERS[format](source),
    summary: () => ({
      entries: source.done.files,
      bytes: source.done.bytes,
      warnings: [
        ...(from.pkg ? nameWarnings(from.pkg) : []),
        ...partialCrateWarnings(from, format),
        ...misrecordedWarnings(source.misrecorded),
      ],
    }),
  };
}

function partialCrateWarnings({ chosenBy }: Exportable, format: ExportFormat): CheckWarning[] {
  if (chosenBy === '' || !isCrateFormat(format)) return [];
  const message = `The crate is unchanged, so it may describe files that ${chosenBy} left out.`;
  return [{ code: 'PartialCrate', message }];
}

export function outputTaken(output: string): PackagingError {
  return new PackagingError(
    'ExportRefused',
    `${quote(output)} exists, and was left alone. Choose another name, or replace it with --force.`,
  );
}

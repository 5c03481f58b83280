import type { CheckWarning } from '@baler/registry';

/** How each format is named and served. `export-package.ts` has the writer of each. */
export const EXPORT_FORMATS = {
  zip: { ending: '.zip', mediaType: 'application/zip' },
  'crate.zip': { ending: '.crate.zip', mediaType: 'application/zip' },
  eln: { ending: '.eln', mediaType: 'application/vnd.eln+zip' },
  bagit: { ending: '.bag.zip', mediaType: 'application/zip' },
  sha256sums: { ending: '.sha256', mediaType: 'text/plain; charset=utf-8' },
  xlsx: { ending: '.xlsx', mediaType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet' },
} as const;

export type ExportFormat = keyof typeof EXPORT_FORMATS;

export function isExportFormat(name: string): name is ExportFormat {
  return Object.hasOwn(EXPORT_FORMATS, name);
}

export function isCrateFormat(format: ExportFormat): boolean {
  return format === 'eln' || format === 'crate.zip';
}

/** What an export says beyond the package's files. Without these, its bytes depend on those alone. */
export interface ExportExtras {
  /** Adds a file with the revision's URI, message and metadata to an archive. */
  readonly withMetadata?: boolean | undefined;
  /** Lines for a new bag's bag-info.txt, as labels and values. */
  readonly info?: readonly (readonly [label: string, value: string])[] | undefined;
}

export interface ExportReport {
  readonly status: 'exported';
  /** The revision's, or a directory's `file:` URL. */
  readonly uri: string;
  readonly format: ExportFormat;
  /** An absolute path or an `s3://` URL. Null for a stream. */
  readonly output: string | null;
  /** The package's files that went in, and their bytes. */
  readonly entries: number;
  readonly bytes: number;
  readonly output_bytes: number;
  /** Of the output, in hex. */
  readonly output_sha256: string;
  readonly warnings: readonly CheckWarning[];
}

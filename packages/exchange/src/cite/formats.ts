import type { CheckWarning } from '@baler/registry';

export const CITATION_FORMATS = ['text', 'bibtex', 'datacite'] as const;

/** What a person can say of a package whose crate does not. */
export interface CitationDetails {
  /** Each is cited as it is written, so write a person as "Family, Given". */
  readonly creator?: readonly string[] | undefined;
  readonly title?: string | undefined;
  readonly publisher?: string | undefined;
  readonly doi?: string | undefined;
  readonly license?: string | undefined;
}

export interface CiteChoices extends CitationDetails {
  /** The default is `text`. */
  readonly format?: CitationReport['format'] | undefined;
}

export interface CitationReport {
  readonly format: (typeof CITATION_FORMATS)[number];
  readonly citation: string;
  readonly uri: string;
  readonly top_hash: string;
  /** Of `creator`, `title`, `publisher`, `license` and `doi`. */
  readonly missing: readonly string[];
  readonly warnings: readonly CheckWarning[];
}

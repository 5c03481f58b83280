import { PackagingError } from '@baler/store';

export interface Upload {
  /** Safe in a header. */
  readonly fileName: string;
  readonly zip: AsyncIterable<Uint8Array>;
}

/** A registry of workflows, which knows each by its crate's source URL and version. */
export interface Hub {
  /** With no final "/". */
  readonly url: string;
  /** Creates the workflow or its version, unless the hub has it, and gives the workflow's URL. */
  submit(upload: Upload, signal?: AbortSignal): Promise<string>;
}

/** The hub had the whole request, and did not say what became of it. After any other error, it made nothing. */
export class InDoubt extends Error {
  override readonly name = 'InDoubt';
}

export interface PublishWarning {
  readonly code: 'CrateIncomplete' | 'LicenseMismatch' | 'AlreadyPublished' | 'UpstreamSource';
  readonly message: string;
}

export function refused(message: string, options?: ErrorOptions): PackagingError {
  return new PackagingError('PublishRefused', message, options);
}

import type { JsonObject } from '@baler/manifest';
import type { Folder, ObjectRef, Warning } from '@baler/store';
import type { CrateOptions } from './crate-field.ts';

export type ChecksumType = 'sha2-256-chunked' | 'CRC64NVME';

/** A request whose every field has been checked, as far as that needs no storage. */
export interface PackagingRequest {
  /** As it was sent. */
  readonly sourcePrefix: string;
  readonly registry: string | undefined;
  readonly packageName: string | undefined;
  readonly metadata: JsonObject | undefined;
  /** As it was sent, since it resolves against the folder that is finally listed. */
  readonly metadataUri: string | undefined;
  readonly commitMessage: string | undefined;
  readonly workflow: string | undefined;
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly checksum: ChecksumType;
  readonly onBadKey: 'fail' | 'skip';
  readonly allowEmpty: boolean;
  readonly skipIfFilesUnchanged: boolean;
  /** A key, relative to the folder, that must exist first. */
  readonly waitFor: string | undefined;
  readonly crate?: CrateOptions | undefined;
  readonly keepEdits: boolean;
  /** No person wrote the request, so its metadata is the folder's, and does not outlast it. */
  readonly isAutomatic: boolean;
  /** Top-level metadata keys that the job's source sets. No message can give this or the next. */
  readonly addedMetadata?: JsonObject;
  /** Top-level metadata keys to keep from the folder's previous revision. */
  readonly keptMetadataKeys?: readonly string[];
  /** Raised while parsing. */
  readonly warnings: readonly Warning[];
}

/** Where a request reads and writes. */
export interface Target {
  readonly folder: Folder;
  readonly registry: string;
  readonly name: string;
  readonly nameIsInferred: boolean;
  readonly metadataFile: ObjectRef | undefined;
  readonly warnings: readonly Warning[];
}

import type { JsonObject } from '@baler/manifest';
import type { Folder, ObjectLocation, ObjectRef, Warning } from '@baler/store';
import type { Contents, CrateOptions } from './crate-field.ts';

export type ChecksumType = 'sha2-256-chunked' | 'CRC64NVME';

export interface TableField {
  /** As it was sent, like `metadataUri`. */
  readonly uri: string;
  /** Those whose cells name files. */
  readonly columns: readonly string[];
}

/** What another trigger of the folder would leave out. */
export interface OtherSelection {
  /** The trigger, as in "the ro-crate source". */
  readonly by: string;
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  /** Starts of the URIs that it never packages. A crate can list files from there. */
  readonly offLimits: readonly string[];
  /** Otherwise the job packages those files all the same, and warns. */
  readonly isBinding: boolean;
}

/** Folders that have a rule of their own, which leaves files out of any package that would take them from there. */
export interface Place {
  /** The rule, as in "the ro-crate source". */
  readonly by: string;
  /** The folders that the globs start from, as a URI in which "*" stands for any one segment. */
  readonly top: string;
  readonly exclude: readonly string[];
  /** Starts of URIs. The rule holds only under one of `only`, if there are any, and under none of `except`. */
  readonly only: readonly string[];
  readonly except: readonly string[];
}

/** What a stack adds to a request. No message can give these. */
export interface StackAdditions {
  /** Top-level metadata keys that the job's source sets. */
  readonly addedMetadata?: JsonObject | undefined;
  /** Top-level metadata keys to keep from the folder's previous revision. */
  readonly keptMetadataKeys?: readonly string[];
  /** From a recipe. It lies beneath the request's own, and is the folder's, whoever sent the request. */
  readonly supplied?: Pick<PackagingRequest, 'metadata' | 'metadataUri' | 'fileMetadata'> | undefined;
  /** Nobody chose `packageName` for this very folder, so another folder may come to the same. */
  readonly nameIsDerived?: boolean | undefined;
  readonly otherSelections?: readonly OtherSelection[] | undefined;
  /** `folder` is the URI of the job's own, which says where a logical key lies. */
  readonly places?: { readonly folder: string; readonly all: readonly Place[] } | undefined;
  /** A workflow engine's JSON summary of a run. Only the files that it names are packaged. */
  readonly runOutputs?: ObjectLocation | undefined;
}

/** A request whose every field has been checked, as far as that needs no storage. */
export interface PackagingRequest extends StackAdditions {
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
  readonly contents?: Contents | undefined;
  readonly fileMetadata?: TableField | undefined;
  readonly keepEdits: boolean;
  /** No person wrote the request, so its metadata is the folder's, and does not outlast it. */
  readonly isAutomatic: boolean;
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

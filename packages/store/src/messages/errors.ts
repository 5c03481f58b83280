export const ERROR_CODES = [
  'InvalidRequest',
  'ConflictingMetadata',
  'InvalidName',
  'InvalidMetadata',
  'EmptyFolder',
  'BadKeys',
  'ObjectArchived',
  'NoSuchBucket',
  'AccessDenied',
  'BucketNotAllowed',
  'WorkflowRejected',
  'CrateRejected',
  'LimitExceeded',
  'WaitTimedOut',
  'RetriesExhausted',
  'BreakerTripped',
  'UnreadableRecord',
  'NoSuchJob',
  'NoSuchPackage',
  'NoSuchPath',
  'AmbiguousHash',
  'DamagedPackage',
  'BrokenFile',
  'InstallRefused',
  'PublishRefused',
  'ExportRefused',
  'InvalidBag',
  'ParentNotLatest',
  'NotARevision',
  'MissingValue',
  'RevisionTagged',
  'TagExists',
  'ManifestShared',
  'OverwriteRefused',
  'UnreadableFile',
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** A failure that trying again cannot cure. The message names the offending value and the remedy. */
export class PackagingError extends Error {
  override readonly name = 'PackagingError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export const WARNING_CODES = [
  'UnknownField',
  'SkippedKeys',
  'LookalikeKeys',
  'UnversionedBucket',
  'PrefixWidened',
  'SharedManifest',
  'NameCollision',
  'CrateIncomplete',
  'UnlistedFiles',
  'EditsDropped',
  'EditOverridden',
  'Superseded',
  'UnmatchedGlob',
  'UnmatchedKey',
  'UnmatchedRows',
  'OtherPackage',
  'ExclusionIgnored',
  'SharedOutputFolder',
  'ProfileIgnored',
  'MergedFolders',
  'UnlikelyPrefix',
  'Repinned',
  'WakesTieredObjects',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];

export interface Warning {
  readonly code: WarningCode;
  readonly message: string;
}

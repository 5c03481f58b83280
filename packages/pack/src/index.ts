export { MAX_LOCAL_FILE_BYTES } from './edit/additions.ts';
export { editPackage, previewEdit } from './edit/edit-package.ts';
export { MAX_TABLE_BYTES } from './file-metadata/file-table.ts';
export { Checkpoints } from './hashes/checkpoints.ts';
export { type HashRow, hashRow, inManifestOrder } from './hashes/hash-row.ts';
export { hashShard } from './hashes/hash-shard.ts';
export { ReadGate } from './hashes/read-gate.ts';
export { DamagedRowFile, decodeRows, encodeRows } from './hashes/row-file.ts';
export { cutShards, type Shard, taskBytes } from './hashes/shard.ts';
export { loadMembers } from './members/load-members.ts';
export {
  type CopyResult,
  copyNow,
  editNow,
  type NowOptions,
  type PushResult,
  packageNow,
  pushNow,
} from './now/run-now.ts';
export {
  createPacking,
  failedResult,
  finalResult,
  type Packing,
  packageOf,
  resultOfFailure,
} from './packing/packing.ts';
export type { FailedResult, JobResult, PackagedResult, PreviewResult, Progress } from './packing/result.ts';
export { type BytesByStorageClass, StorageClassTally, wakingWarnings } from './packing/storage-classes.ts';
export { DEFAULT_TUNING, type TunedEngine } from './packing/tuning.ts';
export { EMPTY_CENSUS } from './plan/key-screen.ts';
export type { PlannedPage, PlanState } from './plan/plan.ts';
export { type CopyChoices, copyRequest } from './request/copy-request.ts';
export type { CrateDetails } from './request/crate-field.ts';
export * from './request/edit-request.ts';
export { FIELD_NAMES, USUAL_FILE_COLUMNS } from './request/fields.ts';
export { MAX_METADATA_DEPTH } from './request/header-limits.ts';
export * from './request/parse-request.ts';
export type { OtherSelection, PackagingRequest, Place, Target } from './request/request.ts';
export { likelyTarget, resolveFolder, resolveTarget } from './request/resolve-target.ts';
export { mayBeRunFolder, RUN_OUTPUT } from './request/run-folder.ts';
export { wantedBy } from './request/selection.ts';
export { folderUri, isRelativeUri, parseObjectUri, parseSourcePrefix } from './request/source-uri.ts';
export { timeToWaitMs, WAIT_FOR_LIMIT_MS } from './request/wait-for.ts';
export {
  FIRST_ROUND,
  type Packaged,
  pauseBeforeRound,
  SpoiledRound,
  underRoundRules,
} from './rounds/after-round.ts';
export { finish } from './rounds/finish.ts';
export { progressOf } from './rounds/hash-folder.ts';
export { packageInRounds, type RoundOptions } from './rounds/package-folder.ts';
export { type Prepared, prepare } from './rounds/prepare.ts';
export { previewPackage } from './rounds/preview-package.ts';
export { openRound, type Round, type SizeLimits, withPlan } from './rounds/round.ts';

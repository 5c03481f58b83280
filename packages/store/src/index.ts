export { forEachConcurrently, together } from './async/concurrently.ts';
export { type Page, type PageQuery, pageOf } from './async/page-of.ts';
export { ReadAhead } from './async/read-ahead.ts';
export { SortedCursor } from './async/sorted-cursor.ts';
export { collect, drain, evenBlocks, inBatches, LineTooLong, readUpTo, splitLines } from './async/streams.ts';
export { type AbridgedItems, AbridgedList, MAX_ITEMS_NAMED } from './messages/abridged-list.ts';
export {
  type ErrorCode,
  messageOf,
  PackagingError,
  type Warning,
  type WarningCode,
} from './messages/errors.ts';
export { nearestName } from './messages/nearest-name.ts';
export { formatBytes, formatCount, formatInteger } from './messages/quantities.ts';
export { describeIssues, describeValue, excerpt, quote, shorten } from './messages/wording.ts';
export { bucketNameProblem } from './objects/bucket-name.ts';
export { ifStill, retryConflicts } from './objects/conflicts.ts';
export { asFinal, asPermanent } from './objects/failure.ts';
export {
  type FolderPage,
  type ListPosition,
  listFolder,
  listKeys,
  listObjects,
  listPages,
  REGISTRY_PREFIX,
  startOfFolder,
} from './objects/list-folder.ts';
export { readSmall } from './objects/read-small.ts';
export { retryingStore } from './objects/retrying-store.ts';
export type { BucketInspector, LifecycleRule } from './ports/bucket-inspector.ts';
export { backOff, type Clock, randomToken, systemClock } from './ports/clock.ts';
export { type Engine, forManyRequests, type Scratch, type StoreContext } from './ports/engine.ts';
export {
  type Disposition,
  type EventSink,
  type JobQueue,
  type Log,
  MAX_MESSAGE_BYTES,
  type MeasuredQueue,
  type OutgoingEvent,
  type QueueDepth,
  type QueueMessage,
} from './ports/messaging.ts';
export {
  type CallOptions,
  displayFolder,
  displayObject,
  type Folder,
  folderPrefixOf,
  hasChanged,
  ignoreStoreError,
  isTransient,
  type ListedObject,
  type ListPage,
  type ListQuery,
  type ObjectContent,
  type ObjectInfo,
  type ObjectLocation,
  type ObjectRef,
  type ObjectStore,
  type ReadOptions,
  type StoredChecksums,
  StoreError,
  type StoreErrorKind,
  type Versioning,
  type WriteOptions,
  type WriteOutcome,
} from './ports/object-store.ts';
export type { ExecutionStatus, StateMachine, TaskLimits } from './ports/state-machine.ts';
export { parseJsonInput } from './records/json-input.ts';
export {
  leadingVersion,
  type RecordFormat,
  readRecord,
  refuseNewer,
  type Stored,
  swapRecord,
  updateRecord,
} from './records/stored-record.ts';
export { diskScratch } from './scratch/disk-scratch.ts';
export { ExternalSort } from './scratch/external-sort.ts';

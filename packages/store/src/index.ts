export { forEachConcurrently, together } from './async/concurrently.ts';
export { type Page, type PageQuery, pageOf } from './async/page-of.ts';
export { ReadAhead } from './async/read-ahead.ts';
export { SortedCursor } from './async/sorted-cursor.ts';
export {
  collect,
  drain,
  evenBlocks,
  inBatches,
  inRuns,
  LineTooLong,
  readUpTo,
  splitLines,
} from './async/streams.ts';
export { Turns } from './async/turns.ts';
export { GlobList, isKeptBy, keyFilter, MAX_GLOBS } from './globs/glob-list.ts';
export { type AbridgedItems, AbridgedList, MAX_ITEMS_NAMED } from './messages/abridged-list.ts';
export {
  type ErrorCode,
  messageOf,
  PackagingError,
  type Warning,
  type WarningCode,
} from './messages/errors.ts';
export { composed, fold } from './messages/fold.ts';
export { nearestName } from './messages/nearest-name.ts';
export { formatBytes, formatCount, formatInteger } from './messages/quantities.ts';
export {
  describeIssues,
  describeValue,
  excerpt,
  quote,
  shorten,
  unversionedWarning,
} from './messages/wording.ts';
export { bucketNameProblem } from './objects/bucket-name.ts';
export { ifStill, retryConflicts } from './objects/conflicts.ts';
export { asFinal, asPermanent } from './objects/failure.ts';
export * from './objects/list-folder.ts';
export { readSmall } from './objects/read-small.ts';
export { retryingDataStore, retryingStore } from './objects/retrying-store.ts';
export type { BucketInspector, LifecycleRule } from './ports/bucket-inspector.ts';
export { backOff, type Clock, randomToken, systemClock } from './ports/clock.ts';
export * from './ports/data-store.ts';
export { type Engine, forManyRequests, type Scratch, type StoreContext } from './ports/engine.ts';
export * from './ports/messaging.ts';
export type { Notifier } from './ports/notifier.ts';
export * from './ports/object-store.ts';
export type { Presentation, PresignedUrl, Presigner } from './ports/presigner.ts';
export { READ_ACTIONS } from './ports/read-actions.ts';
export type { ExecutionStatus, StateMachine, TaskLimits } from './ports/state-machine.ts';
export { parseJsonInput } from './records/json-input.ts';
export * from './records/stored-record.ts';
export { diskScratch, openNameless, writeNameless } from './scratch/disk-scratch.ts';
export { ExternalSort } from './scratch/external-sort.ts';

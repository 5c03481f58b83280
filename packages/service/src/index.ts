export { type BackfillItem, backfill, isQueueable } from './backfill/backfill.ts';
export { consumeMessage } from './consumer/consume-message.ts';
export { formEncoded } from './events/event-key.ts';
export { EventRouter, type EventRule, envelopeOf } from './events/event-router.ts';
export { runCoordinatorTask, runHashTask, type TaskLimits, type TaskOutput } from './fan-out/tasks.ts';
export { finishedPrefix, OPEN_PREFIX, parseMarker } from './jobs/job-index.ts';
export { JOB_STATUSES, type JobRecord, type JobStatus, readJob } from './jobs/job-record.ts';
export { type JobView, viewOf } from './jobs/job-view.ts';
export { type JobQuery, listJobs } from './jobs/list-jobs.ts';
export { noSuchJob, retryJob } from './jobs/retry-job.ts';
export { sendRequest } from './jobs/send-request.ts';
export { waitForJob } from './jobs/wait-for-job.ts';
export { toPlainSettings } from './settings/plain-settings.ts';
export { depthOf, depthProblem, folderAt, prefixUri } from './settings/prefix.ts';
export {
  DEFAULT_BREAKER,
  DEFAULT_FAN_OUT,
  MAX_JOB_ATTEMPTS,
  type StackConfig,
  stackConfig,
} from './settings/stack-config.ts';
export { parseWatch, placementProblem, type WatchSettings, watchSettings } from './settings/watch.ts';
export { readInbound } from './sources/inbound.ts';
export { defaultRegistry, type RequestDefaults } from './sources/request-defaults.ts';
export { CRATE_METADATA_FILE, CRATE_WORKBOOK_FILE, packagerRules } from './sources/rules.ts';
export { allSourceChanges, SOURCE_NAMES, type SourceName } from './sources/source-settings.ts';
export { createStack, type Metric, type RunningStack } from './stack/running-stack.ts';
export { changeSource, readSources, resetSource, type Sources } from './stack/stored-sources.ts';
export {
  activeWatches,
  addWatch,
  listWatches,
  removeWatch,
  WATCHES_KEY,
  type Watch,
} from './stack/stored-watches.ts';
export { lastSweepMs, sweep } from './sweeper/sweep.ts';
export { catchUp } from './watches/catch-up.ts';
export { foldEvents, MAX_BATCH_EVENTS } from './watches/fold-events.ts';
export { type PendingFolder, pendingFolders } from './watches/pending-folders.ts';
export { objectRules, readyRules } from './watches/rules.ts';
export { sweepWindows } from './watches/sweep-windows.ts';
export { PARKED_PREFIX, PENDING_PREFIX, RECORD_PREFIX } from './watches/window.ts';

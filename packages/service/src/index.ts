export { backfill, isQueueable } from './backfill/backfill.ts';
export type { BackfillItem } from './backfill/examine.ts';
export { holderOfLatest } from './backfill/name-holder.ts';
export { consumeMessage } from './consumer/consume-message.ts';
export { type Diagnosis, examineRegistry, examineStack } from './doctor/examine-stack.ts';
export type { HealthFinding } from './doctor/finding.ts';
export {
  type InspectableStack,
  LOCAL_STACK_NAME,
  listBuckets,
  queueDepths,
} from './doctor/inspectable-stack.ts';
export { formEncoded, OBJECT_CREATED, S3_EMITTER } from './events/event-key.ts';
export { EventRouter, type EventRule, envelopeOf, LOCAL_ORIGIN } from './events/event-router.ts';
export { runCoordinatorTask, runHashTask, type TaskOutput } from './fan-out/tasks.ts';
export { indexRule, outdatesIndex } from './indexing/index-rule.ts';
export { refreshIndexes, registriesIn } from './indexing/refresh-indexes.ts';
export { type JobView, viewOf } from './jobs/job-view.ts';
export { type JobQuery, listJobs } from './jobs/list-jobs.ts';
export { noSuchJob, retryJob } from './jobs/retry-job.ts';
export { sendRequest } from './jobs/send-request.ts';
export { waitForJob } from './jobs/wait-for-job.ts';
export { type Explanation, explainFolder, type TriggerExplanation } from './rules/explain.ts';
export { requestOnStack } from './rules/follow-rules.ts';
export type { SelftestCheck, SelftestProgress, SelftestReport } from './selftest/report.ts';
export { selftestStack, type TrialOptions } from './selftest/selftest.ts';
export { refuseOverwrite, type Seen } from './settings/changes.ts';
export { overlap } from './settings/pattern.ts';
export { toPlainSettings } from './settings/plain-settings.ts';
export { depthOf, depthProblem, folderAt, prefixUri } from './settings/prefix.ts';
export { parseRecipe, type RecipeSettings, recipeSettings, tieProblem } from './settings/recipe.ts';
export * from './settings/stack-config.ts';
export {
  depthWarnings,
  parseWatch,
  placementProblem,
  type WatchSettings,
  watchSettings,
} from './settings/watch.ts';
export {
  allSourceChanges,
  bySource,
  SOURCE_NAMES,
  SOURCES,
  type SourceName,
  type Sources,
  sourceRules,
  triggerName,
} from './sources/all-sources.ts';
export type { EventSource, SourceSettings } from './sources/event-source.ts';
export { BACKFILL_FIELD, readInbound } from './sources/inbound.ts';
export { defaultRegistry, type RequestDefaults } from './sources/request-defaults.ts';
export { prefixWarnings } from './sources/source-prefixes.ts';
export { createStack, type Metric, type RunningStack, type StackParts } from './stack/running-stack.ts';
export { addRecipe, changeRecipe, listRecipes, type Recipe, removeRecipe } from './stack/stored-recipes.ts';
export { changeSource, readSources, resetSource } from './stack/stored-sources.ts';
export {
  activeWatches,
  addWatch,
  listWatches,
  type SavedWatch,
  WATCHES_KEY,
  type Watch,
} from './stack/stored-watches.ts';
export { finishedPrefix, OPEN_PREFIX, parseMarker } from './state/job-index.ts';
export { JOB_STATUSES, type JobRecord, type JobStatus, readJob } from './state/job-record.ts';
export { StateBucket } from './state/state-bucket.ts';
export { reportFailures } from './sweeper/report-failures.ts';
export { sweep } from './sweeper/sweep.ts';
export { catchUp } from './watches/catch-up.ts';
export { changeWatch, removeWatch } from './watches/change-watch.ts';
export { foldEvents, MAX_BATCH_EVENTS } from './watches/fold-events.ts';
export { type PendingFolder, type PendingFolders, pendingFolders } from './watches/pending-folders.ts';
export { sweepWindows } from './watches/sweep-windows.ts';
export { objectRules, readyRules } from './watches/watch-rules.ts';
export { PARKED_PREFIX, PENDING_PREFIX, RECORD_PREFIX } from './watches/window.ts';

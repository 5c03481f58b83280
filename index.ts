export type { Publication } from '@baler/exchange';
export type { CitationReport } from '@baler/exchange/citation-formats';
export type { ExportFormat, ExportReport } from '@baler/exchange/formats';
export type {
  CopyResult,
  FailedResult,
  JobResult,
  PackagedResult,
  PreviewResult,
  Progress,
  PushResult,
} from '@baler/pack';
export type {
  AuditReport,
  CheckProgress,
  CheckWarning,
  DiffReport,
  EntrySummary,
  InstallReport,
  LinkReport,
  PackageSummary,
  RemovalReport,
  RevisionSummary,
  ShowReport,
  TagReport,
  VerifyReport,
} from '@baler/registry';
export type { FoundRevision, IndexReport, SearchProgress } from '@baler/registry/search';
export type {
  BackfillItem,
  Diagnosis,
  Explanation,
  SelftestCheck,
  SelftestProgress,
  SelftestReport,
} from '@baler/service';
export { type ErrorCode, PackagingError, type Warning, type WarningCode } from '@baler/store';
export type { PartnerPolicy } from '@baler/wiring/partner-policy';
export { type BagOptions, type BagReport, exportDirectory, unpackBag, verifyBag } from './library/bags.ts';
export type { ReadOptions } from './library/calling.ts';
export {
  addTag,
  type CiteOptions,
  type CopyOptions,
  checkBucket,
  cite,
  copy,
  remove,
  removeTag,
  type TagOptions,
  tags,
} from './library/curate.ts';
export { type EditRequest, edit, previewEdit } from './library/edit-packages.ts';
export {
  event,
  type Job,
  type JobsOptions,
  job,
  jobs,
  retry,
  type SentJob,
  send,
  type WaitOptions,
} from './library/jobs.ts';
export { type PackOptions, type PackRequest, pack, preview, push } from './library/make-packages.ts';
export {
  addWatch,
  type BackfillOptions,
  backfill,
  type ChangeOptions,
  doctor,
  removeWatch,
  resetSource,
  type SourceSettings,
  setSource,
  setWatch,
  sources,
  type Watch,
  type WatchSettings,
  watches,
} from './library/manage-stack.ts';
export type { StackOptions } from './library/on-stack.ts';
export { partnerPolicy } from './library/partners.ts';
export { type PublishOptions, publish } from './library/publish.ts';
export {
  type AuditOptions,
  audit,
  type CatOptions,
  cat,
  diff,
  type EntriesOptions,
  type ExportOptions,
  entries,
  exportPackage,
  type InstallOptions,
  install,
  type LinkOptions,
  link,
  log,
  packages,
  show,
  type VerifyOptions,
  verify,
} from './library/read-packages.ts';
export {
  addRecipe,
  explainRecipe,
  type Recipe,
  type RecipeSettings,
  recipes,
  removeRecipe,
  setRecipe,
} from './library/recipes.ts';
export { type FindOptions, find, type IndexOptions, index } from './library/search.ts';
export { type SelftestOptions, selftest } from './library/selftest.ts';

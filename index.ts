export type { ExportFormat, ExportReport } from '@baler/exchange/formats';
export type { FailedResult, JobResult, PackagedResult, PreviewResult, Progress } from '@baler/pack';
export type {
  AuditReport,
  CheckProgress,
  DiffReport,
  EntrySummary,
  InstallReport,
  PackageSummary,
  RevisionSummary,
  VerifyReport,
} from '@baler/registry';
export { type ErrorCode, PackagingError, type Warning, type WarningCode } from '@baler/store';

export { type PackOptions, type PackRequest, pack, preview } from './library/make-packages.ts';
export {
  audit,
  diff,
  type ExportOptions,
  entries,
  exportPackage,
  type InstallOptions,
  install,
  log,
  packages,
  type ReadOptions,
  type VerifyOptions,
  verify,
} from './library/read-packages.ts';

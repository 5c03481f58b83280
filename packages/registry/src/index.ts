export { type Base, peekBase, readBase } from './commit/base.ts';
export {
  HEAD_PREFIX,
  headRecord,
  type PackageHandle,
  REVISIONS_IN_HEAD,
  readHead,
  secondOf,
} from './commit/head-record.ts';
export { ownRevision } from './commit/own-revision.ts';
export { readPointer, secondsAfter } from './commit/pointers.ts';
export { contended } from './commit/publish.ts';
export { type RemoveOptions, removePackage } from './curate/remove.ts';
export { addTag, listTags, removeTag, type TagOptions } from './curate/tags.ts';
export * from './edits/edits.ts';
export { type EditsUpdate, recalledWarnings } from './edits/note-edits.ts';
export { destinationRoot } from './install/destination.ts';
export { type Installation, installPackage } from './install/install.ts';
export { type DraftEntry, MAX_ENTRIES } from './manifests/draft.ts';
export { hashIndexPrefix, hashIndexPrefixes, hashIndexScope } from './manifests/hash-index-keys.ts';
export {
  checkedHeader,
  hasSameMetadata,
  hasSummary,
  messageIn,
  metadataOf,
  SUMMARY_KEY,
} from './manifests/header.ts';
export { lookalikeWarnings } from './manifests/lookalike-keys.ts';
export { SEARCH_INDEX_PREFIX } from './manifests/search-index-keys.ts';
export {
  isOurs,
  manifestInfo,
  openManifest,
  readableHeader,
  storedEntries,
} from './manifests/stored-manifest.ts';
export { ManifestBrowser, type TreeItem } from './read/browse.ts';
export { type Difference, impliedPair, withDifference } from './read/diff.ts';
export { entrySummaries, type WarningListener } from './read/entry-summaries.ts';
export { Findings, misrecordedWarnings } from './read/findings.ts';
export {
  listPackages,
  listRevisions,
  packagesPage,
  registryPointers,
  revisionsPage,
  timeOf,
} from './read/history.ts';
export { byLogicalKey, joinByKey } from './read/join-by-key.ts';
export { fileBytes } from './read/one-file.ts';
export { type OpenPackage, openRevision, readHeader, withPackage } from './read/open-package.ts';
export {
  BrokenFile,
  type ByteRange,
  folderOfEntry,
  pinnedBytes,
  pinnedObject,
} from './read/pinned-object.ts';
export { type PackageName, placeInHistory, pointedHash } from './read/pointer-search.ts';
export { checkedBytes, type Intact, pinnedAgain, readEntry } from './read/read-entry.ts';
export type {
  AuditReport,
  CheckProgress,
  CheckWarning,
  DiffReport,
  EntrySummary,
  FileProblem,
  Finding,
  InstallReport,
  LinkReport,
  PackageSummary,
  RemovalReport,
  RevisionSummary,
  ShowReport,
  TagReport,
  VerifyReport,
} from './read/reports.ts';
export {
  isShortName,
  namedPackage,
  nameWarnings,
  noSuchPackage,
  type PackageArgument,
  packageRef,
  parameterWarnings,
  parseRegistry,
  type Revision,
  refuseForeign,
  refusePath,
  resolveOwnRevision,
  resolvePackage,
  revisionUri,
} from './read/resolve.ts';
export type { Globs } from './read/selection.ts';
export { Selection } from './read/selection.ts';
export { CRATE_EDIT_JOB } from './revise/adopt-edits.ts';
export { CRATE_KEY } from './revise/change-files.ts';
export { type StandingEdits, standingEdits } from './revise/standing-edits.ts';
export { checkEdit, type Edit, writeEdit } from './revise/write-edit.ts';
export { linkEntry, linkFile } from './share/link-file.ts';
export { type Overview, withOverview } from './share/show-package.ts';
export { type CopyRequest, copyPackage } from './transfer/copy-package.ts';
export { hashFromStored } from './transfer/stored-hash.ts';
export { overwriteRefused, writeInParts } from './transfer/write-in-parts.ts';
export { auditRegistry } from './verify/audit.ts';
export { diskErrorCode, diskNameProblem, ignoreAbsent } from './verify/disk-names.ts';
export { isFolder, localSource } from './verify/local-copy.ts';
export { FILE_PROBLEMS, type Verification, type VerifyOptions, verifyPackage } from './verify/verify.ts';
export { loadWorkflow } from './workflow/load-workflow.ts';
export { MAX_CHECK_MS, withinTimeLimit } from './workflow/time-limit.ts';
export type { Workflow } from './workflow/workflow.ts';
export { CRATES_PREFIX, contentTypeOf, type MadeFile, unstoredEntry, withEntry } from './write/made-file.ts';
export * from './write/write-revision.ts';

export type { UnpackLimits } from './archives/members.ts';
export type { Bag, BagWarning, Claim } from './bags/bag.ts';
export { claimedBytes, isUnlisted, readBag } from './bags/claims.ts';
export { withBag } from './bags/open-bag.ts';
export { unpackBag } from './bags/unpack-bag.ts';
export { type BagReport, verifyBag } from './bags/verify-bag.ts';
export { citePackage } from './cite/cite-package.ts';
export { archiveLocation, isCrateArchive } from './crate-editor/archive-location.ts';
export { convertTests } from './crate-editor/convert-tests.ts';
export { addMatching, rescanCrate } from './crate-editor/describe-files.ts';
export { directoryLocation } from './crate-editor/directory-location.ts';
export { type Edit, editCrate, initCrate, savePreview } from './crate-editor/edit-crate.ts';
export { folderLocation } from './crate-editor/folder-location.ts';
export type { Checkout, CheckoutFile, CrateLocation, Saved } from './crate-editor/location.ts';
export { packageLocation } from './crate-editor/package-location.ts';
export {
  type CrateReport,
  previewPage,
  readLocation,
  reportCrate,
  showCrate,
  validateLocation,
  validateWithProfile,
} from './crate-editor/read-crate.ts';
export { unlessAbsent } from './crate-editor/replace-file.ts';
export type { RevisionOptions } from './crate-editor/revise-package.ts';
export { applyProfile, layoutsOf, loadProfile, parseProfile } from './crates/describo-profile.ts';
export { type FileFinder, fileFinder, MAX_JOB_CRATE_BYTES } from './crates/file-finder.ts';
export {
  atTop,
  JSON_WINS,
  openJson,
  openWorkbook,
  openWorkbooks,
  type WorkbookMade,
} from './crates/open-workbooks.ts';
export { withSummary } from './crates/summary-header.ts';
export { exportDirectory } from './export/export-directory.ts';
export { type PackageExport, startExport } from './export/export-package.ts';
export { type ExportFormat, isExportFormat } from './export/formats.ts';
export { saveExport } from './export/save-export.ts';
export { type Hub, InDoubt, refused, type Upload } from './workflowhub/hub.ts';
export * from './workflowhub/publish-package.ts';
export { prepareSubmission, type Submission } from './workflowhub/submission.ts';

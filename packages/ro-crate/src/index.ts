export { addFiles, contextualId } from './add-entities.ts';
export {
  BAG_DECLARATION,
  type BagDeclaration,
  type BagManifestKind,
  bagLines,
  bagManifestKind,
  formatBagManifestLine,
  formatBagTags,
  parseBagDeclaration,
  parseBagManifestLine,
  parseBagTags,
} from './bagit.ts';
export { checkProfile } from './describo/check-profile.ts';
export { previewLayouts } from './describo/layouts.ts';
export type { DescriboProfile } from './describo/profile.ts';
export { MAX_PROFILE_BYTES, readProfile } from './describo/read-profile.ts';
export { CrateGenerator, MAX_DESCRIBED_FILES } from './generate-crate.ts';
export { isIsoDate } from './iso-date.ts';
export {
  addOldSuite,
  MAX_OLD_TESTS_BYTES,
  OLD_TESTS_FILE,
  type OldDefinition,
  type OldSuite,
  readOldTests,
} from './life-monitor.ts';
export { MAX_CRATE_BYTES, MAX_ENTITIES } from './limits.ts';
export { mediaTypeOf } from './media-types.ts';
export { metadataFileKind } from './open-crate.ts';
export { describedPaths, isListable, Payload } from './payload.ts';
export type { PreviewLayout } from './preview/property-list.ts';
export * from './public.ts';
export { type CrateMember, crateMembers, describedFiles } from './quilt-profile/members.ts';
export { packageFacts, packageNameIn } from './quilt-profile/package-facts.ts';
export { declaresQuiltProfile } from './quilt-profile/terms.ts';
export { isRunCrate } from './summary/find-run.ts';
export { redactSecrets } from './summary/redact.ts';
export { longestFirst, MAX_SUMMARY_BYTES } from './summary/summarise.ts';
export { PROFILE_NAMES } from './validation/profiles.ts';
export {
  unreadableValidation,
  type ValidateFolderOptions,
} from './validation/validate-crate.ts';
export { idOf, textOf } from './values.ts';
export {
  BAG_FILE,
  LEGACY_METADATA_FILE,
  METADATA_FILE,
  PAYLOAD_FOLDER,
  PREVIEW_FILE,
  RUN_TYPES,
} from './vocabulary.ts';
export { FileRows } from './workbook/file-rows.ts';
export { ADDITIONAL_WORKBOOK_FILE, isWorkbookName, WORKBOOK_FILE } from './workbook/names.ts';
export { readWorkbookCells, withFileSheet } from './workbook/on-demand.ts';
export { MAX_WORKBOOK_BYTES } from './workbook/xlsx/limits.ts';

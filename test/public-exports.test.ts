import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { LIBRARIES, ROOT } from '../scripts/build/targets.ts';
import { docPage } from './support/doc-pages.ts';

/** Users rely on every name here. One may be added, with its documentation, but none may be taken away. */
const PROMISED = {
  index: {
    page: 'library',
    values: `PackagingError audit diff entries exportDirectory exportPackage install log pack packages preview verify
      edit previewEdit show cat link verifyBag unpackBag publish send job jobs retry event
      selftest
      doctor sources setSource resetSource watches addWatch removeWatch backfill setWatch
      recipes addRecipe setRecipe removeRecipe explainRecipe push copy addTag tags removeTag remove cite checkBucket
      find index partnerPolicy`,
    types: `AuditReport CheckProgress DiffReport EntrySummary ErrorCode ExportFormat ExportOptions ExportReport
      FailedResult InstallOptions InstallReport JobResult PackOptions PackRequest PackageSummary PackagedResult
      PreviewResult Progress ReadOptions RevisionSummary VerifyOptions VerifyReport Warning WarningCode
      BackfillItem BackfillOptions BagOptions BagReport CatOptions CheckWarning Diagnosis EditRequest EntriesOptions Job
      JobsOptions LinkOptions LinkReport Publication PublishOptions SentJob ShowReport SourceSettings
      SelftestCheck SelftestOptions SelftestProgress SelftestReport
      StackOptions WaitOptions Watch WatchSettings ChangeOptions Explanation Recipe RecipeSettings
      AuditOptions CitationReport CiteOptions CopyOptions CopyResult PushResult RemovalReport TagOptions TagReport
      FindOptions FoundRevision IndexOptions IndexReport SearchProgress PartnerPolicy`,
  },
  cdk: {
    page: 'deployment',
    values: 'Baler writeTemplate',
    types: `BalerBucket BalerProps BreakerProps CrateSourceProps CustomRuleProps FanOutProps SourceProps
      WatchProps RecipeProps HostedConsoleProps OpenIdConnectProps TemplateProps TemplateReport`,
  },
  'ro-crate': {
    page: 'crate-library',
    values: `CrateError addDataset addEntity addFile addPerson addTestDefinition addTestInstance addTestSuite
      addWorkflow createCrate findEntity idToPaths openCrate openSubcrate patchCrate pathToId readCrate
      readWorkbook renderPreview subcrates summarise validateCrate validateFolder writeCrate writeWorkbook`,
    types: `Crate CrateErrorKind CrateFolder CrateSummary Entity Finding NewCrate NewPerson NewTestDefinition
      NewTestInstance NewTestSuite NewWorkflow OpenedCrate PatchResult PreviewOptions Properties Validation
      WorkbookCrate`,
  },
};

const RE_EXPORT = /^export (type )?\{([^}]*)\} from '[^']+';$/gm;
const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const words = (text) => text.split(/\s+/).sort();

/** Types leave no trace at run time, so the names come from the entry point's text. */
function exportsOf(source) {
  const names = Array.from(source.matchAll(RE_EXPORT), ([, allTypes = '', list]) =>
    list.match(/(?:type )?\w+/g).map((name) => allTypes + name),
  ).flat();
  return {
    values: names.filter((name) => !name.startsWith('type ')).sort(),
    types: names.flatMap((name) => (name.startsWith('type ') ? name.slice('type '.length) : [])).sort(),
    otherCode: source
      .replace(RE_EXPORT, '')
      .replace(/\/\*.*?\*\//gs, '')
      .trim(),
  };
}

it('publishes these modules and no others', () => {
  expect(Object.keys(LIBRARIES).sort()).toEqual(Object.keys(PROMISED).sort());
  const published = Object.keys(JSON.parse(read('package.json')).exports);
  expect(published.sort()).toEqual(['.', './cdk', './package.json', './ro-crate']);
});

it.each(Object.entries(PROMISED))('%s only re-exports, and exactly the promised names', (name, promised) => {
  expect(exportsOf(read(LIBRARIES[name]))).toEqual({
    values: words(promised.values),
    types: words(promised.types),
    otherCode: '',
  });
});

it.each(Object.entries(PROMISED))('%s has every function and class documented', (_name, { page, values }) => {
  const documented = new Set(docPage(page).match(/\w+/g));
  expect(words(values).filter((value) => !documented.has(value))).toEqual([]);
});

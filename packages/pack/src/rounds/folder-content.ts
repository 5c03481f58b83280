import {
  type Base,
  type DraftEntry,
  type EditsUpdate,
  lookalikeWarnings,
  type RevisionContent,
  type Totals,
  unstoredEntry,
  withEntry,
} from '@baler/registry';
import { AbridgedList, keyFilter, quote, type Warning } from '@baler/store';
import { type CrateStepInputs, crateStep } from '../crate-step/crate-step.ts';
import { type Describers, describeFiles } from '../file-metadata/describe-files.ts';
import type { PackagedFile } from '../hashes/hash-row.ts';
import { entryOf } from '../hashes/read-listed.ts';
import { endedWarnings, type KeptEdits } from '../kept-edits/kept-edits.ts';
import { keptFiles } from '../kept-edits/kept-files.ts';
import { refuseMissingMembers } from '../members/check-members.ts';
import { type Packing, sourceOf } from '../packing/packing.ts';
import { censusWarnings } from '../plan/key-screen.ts';
import { wantedBy } from '../request/selection.ts';

export interface ListedFolder extends Omit<CrateStepInputs, 'isWanted'>, Describers {
  readonly base: Base;
  readonly kept: KeptEdits;
}

export interface FolderContent {
  readonly content: RevisionContent;
  readonly edits: EditsUpdate;
  readonly totals: Totals;
  readonly warnings: readonly Warning[];
}

/** What the package of a listed folder is to hold. A dry run and a real one both ask here. */
export async function folderContent(packing: Packing, listed: ListedFolder): Promise<FolderContent> {
  const { census, kept, base, scratch, members } = listed;
  const isWanted = wantedBy(packing.request, [...kept.drops.keys()]);
  if (members) await refuseMissingMembers(packing, members, listed.files, isWanted);
  const described = describeFiles(packing, listed, listed.files);
  const { files, hashesAreOurs, ...edited } = await keptFiles(packing, kept, described.files, scratch);
  const entries = { [Symbol.asyncIterator]: () => entriesOf(packing, files) };
  // After the edits, so that a crate that was corrected is the one that is checked and summarised.
  const { header, madeFile, added, warnings } = await crateStep(packing, { ...listed, files, isWanted });
  const all = madeFile ? withEntry(entries, await unstoredEntry(madeFile)) : entries;
  return {
    content: { header, entries, madeFile, hashesAreOurs },
    edits: { ...kept, files: edited.edits, warnings: endedWarnings(kept.ended, base) },
    totals: {
      entries: census.entries + edited.added.entries + added.entries,
      bytes: census.bytes + edited.added.bytes + added.bytes,
    },
    warnings: [
      ...censusWarnings(census, packing.target.folder.bucket),
      ...(await lookalikeWarnings(all, listed.scratch)),
      ...described.warnings(),
      ...(await exclusionWarnings(packing, listed.files)),
      ...collisionWarnings(packing, listed.base),
      ...warnings,
    ],
  };
}

async function* entriesOf(packing: Packing, files: AsyncIterable<PackagedFile>): AsyncGenerator<DraftEntry> {
  for await (const file of files) yield entryOf(packing, file);
}

async function exclusionWarnings(
  { request }: Packing,
  files: AsyncIterable<PackagedFile>,
): Promise<Warning[]> {
  const warnings: Warning[] = [];
  const remedy = request.isAutomatic
    ? 'or in this request. Its "registry" or "package_name" makes it another package than that trigger\'s'
    : 'or send requests with "automatic"';
  for (const { by, include, exclude, isBinding } of request.otherSelections ?? []) {
    if (isBinding) continue;
    const [isKept, packaged] = [keyFilter(include, exclude), new AbridgedList()];
    for await (const { key } of files) if (!isKept(key)) packaged.add(quote(key));
    const message =
      `This request packages files that ${by} leaves out: ${packaged}. If they hold secrets, replace those. ` +
      `To keep such files out, exclude them in a recipe, ${remedy}.`;
    if (packaged.count > 0) warnings.push({ code: 'ExclusionIgnored', message });
  }
  return warnings;
}

function collisionWarnings(packing: Packing, { head, latest }: Base): Warning[] {
  const [source, other] = [sourceOf(packing), head?.value.source];
  if (!packing.target.nameIsInferred || latest === undefined || other === undefined || other === source)
    return [];
  const message =
    `The name ${quote(packing.target.name)} was derived for ${quote(source)}, but ${quote(other)} last wrote ` +
    'that package, so the two folders share one history. Give one of them a "package_name", or change the recipe or crate that names it.';
  return [{ code: 'NameCollision', message }];
}

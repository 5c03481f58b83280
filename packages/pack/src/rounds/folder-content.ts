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
import { quote, type Warning } from '@baler/store';
import { type CrateStepInputs, crateStep } from '../crate-step/crate-step.ts';
import type { PackagedFile } from '../hashes/hash-row.ts';
import { entryOf } from '../hashes/read-listed.ts';
import { endedWarnings, type KeptEdits } from '../kept-edits/kept-edits.ts';
import { keptFiles } from '../kept-edits/kept-files.ts';
import { type Packing, sourceOf } from '../packing/packing.ts';
import { type Census, censusWarnings } from '../plan/key-screen.ts';

export interface ListedFolder extends CrateStepInputs {
  readonly base: Base;
  readonly census: Census;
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
  const { census, kept, base, scratch } = listed;
  const { files, hashesAreOurs, ...edited } = await keptFiles(packing, kept, listed.files, scratch);
  const entries = { [Symbol.asyncIterator]: () => entriesOf(packing, files) };
  // After the edits, so that a crate that was corrected is the one that is checked and summarised.
  const { header, madeFile, added, warnings } = await crateStep(packing, { ...listed, files });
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
      ...collisionWarnings(packing, listed.base),
      ...warnings,
    ],
  };
}

async function* entriesOf(packing: Packing, files: AsyncIterable<PackagedFile>): AsyncGenerator<DraftEntry> {
  for await (const file of files) yield entryOf(packing, file);
}

function collisionWarnings(packing: Packing, { head, latest }: Base): Warning[] {
  const [source, other] = [sourceOf(packing), head?.value.source];
  if (!packing.target.nameIsInferred || latest === undefined || other === undefined || other === source)
    return [];
  const message =
    `The name ${quote(packing.target.name)} was inferred for ${quote(source)}, but ${quote(other)} last wrote ` +
    'that package, so the two folders share one history. Give one of them a "package_name".';
  return [{ code: 'NameCollision', message }];
}

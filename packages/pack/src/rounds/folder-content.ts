import { EMPTY_META, formatPhysicalKey } from '@baler/manifest';
import {
  type Base,
  type DraftEntry,
  lookalikeWarnings,
  type RevisionContent,
  type Totals,
  unstoredEntry,
  withEntry,
} from '@baler/registry';
import { quote, type Warning } from '@baler/store';
import { type CrateStepInputs, crateStep } from '../crate-step/crate-step.ts';
import type { HashRow } from '../hashes/hash-row.ts';
import { type Packing, sourceOf } from '../packing/packing.ts';
import { type Census, censusWarnings } from '../plan/key-screen.ts';

export interface ListedFolder extends CrateStepInputs {
  readonly base: Base;
  readonly census: Census;
}

export interface FolderContent {
  readonly content: RevisionContent;
  readonly totals: Totals;
  readonly warnings: readonly Warning[];
}

/** What the package of a listed folder is to hold. A dry run and a real one both ask here. */
export async function folderContent(packing: Packing, listed: ListedFolder): Promise<FolderContent> {
  const { census, files } = listed;
  const entries = { [Symbol.asyncIterator]: () => entriesOf(packing, files) };
  const { header, madeFile, added, warnings } = await crateStep(packing, listed);
  const all = madeFile ? withEntry(entries, await unstoredEntry(madeFile)) : entries;
  return {
    content: { header, entries, madeFile, hashesAreOurs: true },
    totals: { entries: census.entries + added.entries, bytes: census.bytes + added.bytes },
    warnings: [
      ...censusWarnings(census, packing.target.folder.bucket),
      ...(await lookalikeWarnings(all, listed.scratch)),
      ...collisionWarnings(packing, listed.base),
      ...warnings,
    ],
  };
}

async function* entriesOf(packing: Packing, files: AsyncIterable<HashRow>): AsyncGenerator<DraftEntry> {
  const { bucket, prefix } = packing.target.folder;
  const type = packing.request.checksum;
  for await (const { key, version, etag, size, hash } of files) {
    const physicalKey = formatPhysicalKey({ bucket, key: prefix + key, versionId: version });
    yield { logicalKey: key, physicalKey, size, hash: { type, value: hash }, meta: EMPTY_META, etag };
  }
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

import { EMPTY_META, formatPhysicalKey } from '@baler/manifest';
import {
  type Base,
  commit,
  type Draft,
  type DraftEntry,
  draftManifest,
  ensureManifest,
  lookalikeWarnings,
  reconcilePins,
} from '@baler/registry';
import { type ObjectInfo, quote, type Scratch, together, type Warning } from '@baler/store';
import { type CrateStepResult, crateStep } from '../crate-step/crate-step.ts';
import { assembleFiles } from '../hashes/assemble-files.ts';
import { HashIndex } from '../hashes/hash-index.ts';
import type { HashRow } from '../hashes/hash-row.ts';
import { type Packing, packageOf, sourceOf } from '../packing/packing.ts';
import { censusWarnings } from '../plan/key-screen.ts';
import type { HashedFolder } from './hash-folder.ts';
import { type Prepared, readableHeader } from './prepare.ts';

export interface Finished {
  readonly status: 'created' | 'unchanged';
  readonly topHash: string;
  readonly entries: number;
  readonly bytes: number;
  readonly warnings: readonly Warning[];
}

export interface FinishInputs extends Prepared {
  readonly base: Base;
  readonly hashed: HashedFolder;
  readonly scratch: Scratch;
  /** The top hash that an earlier attempt of this job committed. Nothing is committed again. */
  readonly committed?: string | undefined;
}

/** Writes the manifest and commits it. After a `conflict` the job has to start over, with a new listing. */
export async function finish(packing: Packing, inputs: FinishInputs): Promise<Finished | 'conflict'> {
  const { base, hashed, committed } = inputs;
  const pkg = packageOf(packing);
  const files = { [Symbol.asyncIterator]: () => assembleFiles(packing.request.checksum, hashed.rows) };
  const saving = new HashIndex(packing).save(files, hashed.plan.unindexed > 0);
  // A small package waits on round trips. A large one would only hold two uploads in memory at once.
  if (hashed.plan.census.entries > inputs.scratch.runRows) await saving;
  const [, stored] = await together(saving, storeManifest(packing, inputs, files));
  if (stored === 'conflict') return stored;

  const { draft, existing, warnings } = stored;
  // Before the commit, so that no pointer ever names a damaged manifest or one whose pins are gone.
  if (existing) warnings.push(...(await reconcilePins(pkg, draft, existing, inputs.scratch)));
  const proposal = { jobId: packing.id, topHash: draft.topHash, source: sourceOf(packing) };
  const status = committed === undefined ? await commit(pkg, base, proposal) : 'created';
  if (status === 'conflict') return status;
  return { status, topHash: draft.topHash, entries: draft.entryCount, bytes: draft.bytes, warnings };
}

interface StoredDraft {
  readonly draft: Draft;
  /** The manifest that already had the draft's top hash. */
  readonly existing: ObjectInfo | undefined;
  readonly warnings: Warning[];
}

async function storeManifest(
  packing: Packing,
  inputs: FinishInputs,
  files: AsyncIterable<HashRow>,
): Promise<StoredDraft | 'conflict'> {
  const { base, hashed, committed, scratch } = inputs;
  const entries = { [Symbol.asyncIterator]: () => entriesOf(packing, files) };
  const content = await crateStep(packing, { ...inputs, files, entries });
  const draft = await draftRevision(packing, inputs, content);
  if (committed !== undefined && committed !== draft.topHash) return 'conflict';
  const warnings = [
    ...censusWarnings(hashed.plan.census, packing.target.folder.bucket),
    ...(await lookalikeWarnings(draft.entries, scratch)),
    ...collisionWarnings(packing, base),
    ...content.warnings,
  ];
  return { draft, existing: await ensureManifest(packing, packing.target.registry, draft), warnings };
}

export async function* entriesOf(
  packing: Packing,
  files: AsyncIterable<HashRow>,
): AsyncGenerator<DraftEntry> {
  const { bucket, prefix } = packing.target.folder;
  const type = packing.request.checksum;
  for await (const { key, version, etag, size, hash } of files) {
    const physicalKey = formatPhysicalKey({ bucket, key: prefix + key, versionId: version });
    yield { logicalKey: key, physicalKey, size, hash: { type, value: hash }, meta: EMPTY_META, etag };
  }
}

async function draftRevision(
  packing: Packing,
  inputs: FinishInputs,
  { header, entries, added }: CrateStepResult,
): Promise<Draft> {
  const draft = await draftManifest({ header, entries, hashesAreOurs: true });
  const { census } = inputs.hashed.plan;
  if (draft.entryCount !== census.entries + added.entries || draft.bytes !== census.bytes + added.bytes) {
    throw new Error(
      `Listed ${census.entries} files of ${census.bytes} bytes, but hashed ${draft.entryCount} of ${draft.bytes}.`,
    );
  }
  await inputs.workflow.checkEntries(entries);
  const { latest } = inputs.base;
  const maySkip = packing.request.skipIfFilesUnchanged && latest !== undefined && latest !== draft.topHash;
  return (maySkip && (await underHeaderOf(packing, latest, draft))) || draft;
}

/** The files are unchanged exactly when they give `topHash` under that revision's own header. */
async function underHeaderOf(packing: Packing, topHash: string, draft: Draft): Promise<Draft | undefined> {
  const header = await readableHeader(packing, topHash);
  const redrafted = header && (await draftManifest({ ...draft, header }));
  return redrafted?.topHash === topHash ? redrafted : undefined;
}

export function collisionWarnings(packing: Packing, { head, latest }: Base): Warning[] {
  const other = head?.value.source;
  if (
    !packing.target.nameIsInferred ||
    latest === undefined ||
    other === undefined ||
    other === sourceOf(packing)
  )
    return [];
  const message =
    `The name ${quote(packing.target.name)} was inferred for ${quote(sourceOf(packing))}, but ${quote(other)} last wrote ` +
    'that package, so the two folders share one history. Give one of them a "package_name".';
  return [{ code: 'NameCollision', message }];
}

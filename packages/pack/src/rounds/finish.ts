import { canonicalJson, type JsonObject } from '@baler/manifest';
import { type Base, hasSameMetadata, type NewRevision, writeRevision } from '@baler/registry';
import { type Scratch, together } from '@baler/store';
import { assembleFiles } from '../hashes/assemble-files.ts';
import { HashIndex } from '../hashes/hash-index.ts';
import type { HashRow } from '../hashes/hash-row.ts';
import { type Packing, packagedResult, packageOf, sourceOf } from '../packing/packing.ts';
import type { Packaged } from './after-round.ts';
import { folderContent } from './folder-content.ts';
import type { HashedFolder } from './hash-folder.ts';
import type { Prepared } from './prepare.ts';

export interface FinishInputs extends Prepared {
  readonly base: Base;
  readonly hashed: HashedFolder;
  readonly scratch: Scratch;
  /** The top hash that an earlier attempt of this job committed. */
  readonly committed?: string | undefined;
}

/** Makes a revision of a hashed folder. After a `conflict` the job has to start over, with a new listing. */
export async function finish(packing: Packing, inputs: FinishInputs): Promise<Packaged | 'conflict'> {
  const { plan, rows } = inputs.hashed;
  const files = { [Symbol.asyncIterator]: () => assembleFiles(packing.request.checksum, rows) };
  const saving = new HashIndex(packing).save(files, packing.uploaded?.isNew ?? plan.unindexed > 0);
  // A small package waits on round trips. A large one would only hold two uploads in memory at once.
  if (plan.census.entries > inputs.scratch.runRows) await saving;
  const [, outcome] = await together(saving, revise(packing, inputs, files, saving));
  return outcome;
}

async function revise(
  packing: Packing,
  inputs: FinishInputs,
  files: AsyncIterable<HashRow>,
  savingIndex: Promise<void>,
): Promise<Packaged | 'conflict'> {
  const { workflow, kept, latestHeader, base, committed, hashed, scratch } = inputs;
  const listed = { ...inputs, files, census: hashed.plan.census };
  const { content, edits, totals, warnings } = await folderContent(packing, listed);
  const revision: NewRevision = {
    ...content,
    jobId: packing.jobId,
    source: sourceOf(packing),
    base,
    workflow,
    committed,
    edits: kept.isSuperseded ? 'superseded' : edits,
    skipIfFilesUnchanged:
      packing.request.skipIfFilesUnchanged || hasNothingToSay(packing, content.header, latestHeader),
    expectedTotals: totals,
    beforeCommit: savingIndex,
    mayJoinWinner: true,
  };
  // Whoever pushes has just put the files here on purpose.
  const pinning = packing.uploaded ? 'own-if-free' : 'shared';
  const written = await writeRevision(packageOf(packing), { ...revision, pinning }, scratch);
  if (written.status === 'conflict') return 'conflict';
  const result = packagedResult(packing, written.status, {
    ...written,
    warnings: [...warnings, ...written.warnings],
  });
  return { kind: 'packaged', result };
}

/** A job that builds on `latest` makes no revision only to take away the message of the edit before it. */
function hasNothingToSay({ request }: Packing, header: JsonObject, latest: JsonObject | undefined): boolean {
  if (!latest || !request.keepEdits || !(request.isAutomatic || request.commitMessage === undefined))
    return false;
  const [stamp, latestStamp] = [header, latest].map((one) => canonicalJson(one.get('workflow') ?? null));
  return (
    stamp === latestStamp &&
    hasSameMetadata(header, latest) &&
    canonicalJson(header) !== canonicalJson(latest)
  );
}

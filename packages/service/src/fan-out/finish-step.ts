import {
  finish,
  inManifestOrder,
  loadMembers,
  openRound,
  type Packaged,
  type Packing,
  prepare,
  progressOf,
  resultOfFailure,
  SpoiledRound,
  type Target,
} from '@baler/pack';
import { ExternalSort, forEachConcurrently, StoreError } from '@baler/store';
import type { WorkArea } from '../jobs/work-area.ts';
import { fileIds, headerDigest, loadPlan, type RoundPlan, workName } from './round-plan.ts';
import { findFailure, findSetback } from './shard-faults.ts';
import { packingOf, type StepContext, type StepOutcome, stepOfRound } from './step.ts';
import type { StepState } from './step-state.ts';
import { saveProgress } from './tally.ts';

const ROW_FILE_READ_CONCURRENCY = 32;

/** Merges the round's rows into a manifest and commits it, or begins another round. */
export async function finishStep(context: StepContext, state: StepState): Promise<StepOutcome> {
  const { request, work } = context;
  let target: Target | undefined;
  try {
    if (state.plan === undefined) throw new Error('A round cannot be finished before it is planned.');
    // An operator can raise a map run's tolerance for failures, and it then goes on past a refused shard.
    const refusal = await findFailure(work);
    if (refusal) return { next: 'end', result: refusal };
    const plan = await loadPlan(work, state.round, state.plan);
    ({ target } = plan);
    const packing = packingOf(context, target);
    // An earlier try at this step may have committed. The commit itself still rests on the plan's base.
    const committed = plan.committed ?? (await openRound(packing, context.createdMs)).committed;
    return await stepOfRound(packing, state, committed, () =>
      finishRound(packing, work, state.round, { ...plan, committed }),
    );
  } catch (error) {
    return { next: 'end', result: resultOfFailure(error, { request, target }) };
  }
}

async function finishRound(
  packing: Packing,
  work: WorkArea,
  round: number,
  plan: RoundPlan,
): Promise<Packaged | 'conflict'> {
  const { base, committed, state } = plan;
  const prepared = await prepare(packing, base, await loadMembers(packing));
  // The listing was checked against, and may have been shaped by, what the header was made from.
  if (headerDigest(prepared) !== plan.header_digest)
    throw new SpoiledRound(
      'The metadata, the workflow or the list of files changed after the folder was listed.',
    );
  const scratch = packing.openScratch();
  try {
    const rows = new ExternalSort(inManifestOrder, scratch);
    const gather = async (name: string): Promise<void> => {
      if (!(await work.readRows(name, (block) => rows.add(block))))
        throw await lackOf(name, work, round, plan.target);
    };
    await forEachConcurrently(rowFiles(round, plan), ROW_FILE_READ_CONCURRENCY, gather, packing.signal);
    await saveProgress(work, round, progressOf(state, 'writing', state.filesToRead, state.bytesToRead));
    return await finish(packing, { ...prepared, base, hashed: { rows, plan: state }, scratch, committed });
  } finally {
    await scratch.dispose();
  }
}

function* rowFiles(round: number, { segments }: RoundPlan): Generator<string> {
  for (const id of fileIds(segments, 'shards')) yield workName(round, 'results', id);
  for (const id of fileIds(segments, 'known')) yield workName(round, 'known', id);
}

/** Either way it costs another round, which takes the other hashes from their checkpoints. */
async function lackOf(name: string, work: WorkArea, round: number, { folder }: Target): Promise<Error> {
  const setback = await findSetback(work, round);
  if (setback?.changed) return new StoreError('changed', folder.bucket, setback.cause);
  const lastSaid = setback ? ` A shard last said: ${setback.cause}` : '';
  return new SpoiledRound(`The work file ${name} is missing or damaged.${lastSaid}`);
}

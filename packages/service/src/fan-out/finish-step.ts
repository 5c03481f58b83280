import {
  type Finished,
  finish,
  type HashRow,
  inManifestOrder,
  openRound,
  type Packing,
  prepare,
  progressOf,
} from '@baler/pack';
import { ExternalSort, forEachConcurrently, StoreError } from '@baler/store';
import { fileIds, headerDigest, loadPlan, type RoundPlan, workName } from './round-plan.ts';
import { findFailure, findSetback } from './shard-faults.ts';
import { orFailure, packaged, packingOf, type StepContext, type StepOutcome, withinRound } from './step.ts';
import type { StepState } from './step-state.ts';
import { saveProgress } from './tally.ts';

const ROW_FILE_READ_CONCURRENCY = 32;

/** Merges the round's rows into a manifest and commits it, or begins another round. */
export function finishStep(context: StepContext, state: StepState): Promise<StepOutcome> {
  const { request, work } = context;
  return orFailure(request, undefined, async () => {
    if (state.plan === undefined) throw new Error('A round cannot be finished before it is planned.');
    // An operator can raise a map run's tolerance for failures, and it then goes on past a refused shard.
    const refusal = await findFailure(work);
    if (refusal) return { next: 'end', result: refusal };
    const plan = await loadPlan(work, state.round, state.plan);
    const packing = packingOf(context, plan.target);
    return orFailure(request, packing.target, async () => {
      // An earlier try at this step may have committed. The commit itself still rests on the plan's base.
      const committed = plan.committed ?? (await openRound(packing, context.createdMs)).committed;
      return withinRound(packing, state, committed, async () => {
        const finished = await finishRound(context, packing, state.round, { ...plan, committed });
        return finished === 'conflict' ? finished : packaged(packing, finished);
      });
    });
  });
}

async function finishRound(
  context: StepContext,
  packing: Packing,
  round: number,
  plan: RoundPlan,
): Promise<Finished | 'conflict'> {
  const { base, committed, state } = plan;
  const prepared = await prepare(packing, base);
  // The listing was checked against, and may have been shaped by, what the header was made from.
  if (headerDigest(prepared.header) !== plan.header_digest)
    throw changed(packing, 'The metadata or the workflow changed after the folder was listed.');
  const scratch = context.stack.engine.openScratch();
  try {
    const rows = new ExternalSort(inManifestOrder, scratch);
    await gatherRows(context, packing, { round, plan }, (block) => rows.add(block));
    await saveProgress(
      context.work,
      round,
      progressOf(state, 'writing', state.filesToRead, state.bytesToRead),
    );
    return await finish(packing, { ...prepared, base, hashed: { rows, plan: state }, scratch, committed });
  } finally {
    await scratch.dispose();
  }
}

/** A file that is missing or damaged costs another round, which takes the other hashes from their checkpoints. */
async function gatherRows(
  { work }: StepContext,
  packing: Packing,
  { round, plan }: { readonly round: number; readonly plan: RoundPlan },
  accept: (rows: HashRow[]) => Promise<void>,
): Promise<void> {
  function* names(): Generator<string> {
    for (const id of fileIds(plan.segments, 'shards')) yield workName(round, 'results', id);
    for (const id of fileIds(plan.segments, 'known')) yield workName(round, 'known', id);
  }
  const read = async (name: string): Promise<void> => {
    if (await work.readRows(name, accept)) return;
    throw changed(
      packing,
      (await findSetback(work, round)) ?? `The work file ${name} is missing or damaged.`,
    );
  };
  await forEachConcurrently(names(), ROW_FILE_READ_CONCURRENCY, read, packing.signal);
}

function changed(packing: Packing, message: string): StoreError {
  return new StoreError('changed', packing.target.folder.bucket, message);
}

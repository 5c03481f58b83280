import {
  openRound,
  type Packing,
  pauseBeforeRound,
  progressOf,
  type Round,
  resolveTarget,
  resultOfFailure,
  type Target,
  withPlan,
} from '@baler/pack';
import { inBatches, PackagingError } from '@baler/store';
import type { WorkArea } from '../jobs/work-area.ts';
import {
  fileIds,
  findTarget,
  headerDigest,
  loadPlan,
  type RoundPlan,
  shardCount,
  workName,
} from './round-plan.ts';
import { packingOf, type StepContext, type StepOutcome, stepOfRound } from './step.ts';
import type { ShardItem, StepState } from './step-state.ts';
import { saveProgress } from './tally.ts';
import { writeSegment } from './write-segment.ts';

/** Each child of the map answers `{}`, and all their answers together have to fit a state's 256 KiB. */
export const MAX_SHARDS = 50_000;
const ITEMS_PER_BLOCK = 1000;

/**
 * Begins a round or goes on with its listing, for at least one page and until `untilMs`. It changes no file
 * that another try wrote, so whichever try's answer is used points to a plan that is whole.
 */
export async function listStep(
  context: StepContext,
  state: StepState,
  untilMs: number,
): Promise<StepOutcome> {
  const { request, stack, work } = context;
  let target: Target | undefined;
  try {
    const earlier = state.plan === undefined ? undefined : await loadPlan(work, state.round, state.plan);
    target =
      earlier?.target ?? (await findTarget(work)) ?? (await resolveTarget(request, stack.engine.store));
    const packing = packingOf(context, target);
    if (!earlier) await pauseBeforeRound(packing, state);
    const round: Round = earlier
      ? { base: earlier.base, committed: earlier.committed }
      : await openRound(packing, context.createdMs);
    await context.confirmOwnership();
    return await stepOfRound(packing, state, round.committed, async () => {
      const plan = await listOn(work, packing, { state, round, earlier, untilMs });
      return { kind: 'listed', state: await savePlan(work, state, plan) };
    });
  } catch (error) {
    return { next: 'end', result: resultOfFailure(error, { request, target }) };
  }
}

/** The part of a listing that one step does. */
interface Stretch {
  readonly state: StepState;
  readonly round: Round;
  readonly earlier: RoundPlan | undefined;
  readonly untilMs: number;
}

function listOn(work: WorkArea, packing: Packing, stretch: Stretch): Promise<RoundPlan> {
  const { round, earlier, untilMs } = stretch;
  return withPlan(packing, { ...round, from: earlier?.state }, async ({ prepared, pages }) => {
    const { segment, state } = await writeSegment(
      packing,
      { work, round: stretch.state.round, untilMs },
      pages,
    );
    return {
      target: packing.target,
      base: round.base,
      committed: round.committed,
      header_digest: earlier?.header_digest ?? headerDigest(prepared),
      state,
      segments: [...(earlier?.segments ?? []), segment],
    };
  });
}

async function savePlan(work: WorkArea, state: StepState, plan: RoundPlan): Promise<StepState> {
  const shards = shardCount(plan);
  if (shards > MAX_SHARDS) {
    throw new PackagingError(
      'LimitExceeded',
      `The folder needs over ${MAX_SHARDS} shards, the most in one job. Deploy with larger ones ("fanOut"), or package its subfolders one by one.`,
    );
  }
  const id = plan.segments.at(-1)?.id ?? '';
  await work.save(workName(state.round, 'plans', id), plan);
  await saveProgress(work, state.round, progressOf(plan.state, 'hashing', 0, 0));
  if (plan.state.next) return { ...state, plan: id };
  const index = workName(state.round, 'indexes', id);
  await work.write(index, asJsonArray(shardItems(state, id, plan)));
  return {
    ...state,
    next: 'hash',
    plan: id,
    index: work.keyOf(index),
    ...(shards === 0 && { nothing_to_hash: true }),
  };
}

export function* shardItems(state: StepState, planId: string, plan: RoundPlan): Generator<ShardItem> {
  const { format, job_id, token, round } = state;
  for (const shard of fileIds(plan.segments, 'shards'))
    yield { format, job_id, token, round, plan: planId, shard };
}

async function* asJsonArray(items: Iterable<object>): AsyncGenerator<Uint8Array> {
  yield Buffer.from('[');
  let separator = '';
  for await (const block of inBatches(items, ITEMS_PER_BLOCK)) {
    yield Buffer.from(separator + JSON.stringify(block).slice(1, -1));
    separator = ',';
  }
  yield Buffer.from(']');
}

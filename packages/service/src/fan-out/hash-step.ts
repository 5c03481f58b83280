import { chunkCount } from '@baler/manifest';
import {
  Checkpoints,
  failedResult,
  hashShard,
  type Packing,
  type ReadGate,
  type Shard,
  taskBytes,
} from '@baler/pack';
import { asPermanent, hasChanged, randomToken } from '@baler/store';
import type { WorkArea } from '../jobs/work-area.ts';
import { gateOfHasher } from './read-budget.ts';
import { loadPlan, loadShard, type RoundPlan, shardCount, workName } from './round-plan.ts';
import { ShardRefused, saveFailure, saveSetback } from './shard-faults.ts';
import { packingOf, type StepContext } from './step.ts';
import type { ShardItem } from './step-state.ts';
import { saveTally } from './tally.ts';

/**
 * Hashes one shard into its result file. A shard whose object has changed leaves none and lets the others go
 * on, since the next round needs their hashes too. Shards that run in one process share a `gate`.
 */
export async function hashStep(context: StepContext, item: ShardItem, gate?: ReadGate): Promise<void> {
  const { stack, work, request } = context;
  let plan: RoundPlan | undefined;
  try {
    plan = await loadPlan(work, item.round, item.plan);
    const packing = packingOf(context, plan.target);
    const shard = await loadShard(work, item.round, item.shard);
    const hashers = Math.min(stack.config.fan_out.concurrency, shardCount(plan));
    await hashAndSave(work, packing, item, shard, gate ?? gateOfHasher(packing, shard, hashers));
  } catch (error) {
    const failure = asPermanent(error);
    if (failure && plan?.committed === undefined) {
      await saveFailure(work, failedResult(failure, { request, target: plan?.target }));
      throw new ShardRefused(failure.code, { cause: error });
    }
    await saveSetback(work, item.round, error).catch(() => undefined);
    // A revision that the job has already committed stands, whatever has happened to the folder since.
    if (!failure && !hasChanged(error)) throw error;
  }
}

async function hashAndSave(
  work: WorkArea,
  packing: Packing,
  item: ShardItem,
  shard: Shard,
  gate: ReadGate,
): Promise<void> {
  const checkpoints = new Checkpoints(packing);
  const tally = { round: item.round, shard: item.shard, files: 0, bytes: 0, bytesRead: 0 };
  try {
    const rows = await hashShard(packing, shard, gate, (row, bytesRead) => {
      checkpoints.add(row);
      tally.bytesRead += bytesRead;
    });
    await work.saveRows(workName(item.round, 'results', item.shard), rows);
    tally.files = shard.filter((task) => task.endChunk === chunkCount(task.size)).length;
    tally.bytes = shard.reduce((sum, task) => sum + taskBytes(task), 0);
  } finally {
    await checkpoints.stop();
    // The tally only informs, so losing it must neither fail the shard nor hide why it failed.
    await Promise.allSettled([checkpoints.save(), saveTally(work, tally, randomToken(packing.clock))]);
  }
}

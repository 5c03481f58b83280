import { type Packing, ReadGate, type Shard } from '@baler/pack';

/** S3 allows about 5,500 on one prefix. The rest is left for retries and for the folder's other readers. */
const JOB_READS_PER_SECOND = 5000;
const JOB_READS_IN_FLIGHT = 1024;
/** Enough to fill a Lambda's network, and to leave something to halve. */
const MIN_HASHER_READS_IN_FLIGHT = 8;
/** A shard that outlasts its Lambda's 15 minutes starts again from nothing, so the budget gives way before that. */
const MAX_PACED_SHARD_MS = 10 * 60_000;

/** One hasher's even share of its job's reads. Hashers cannot talk to each other, so each works out its own. */
export function gateOfHasher(
  { store, clock, tuning, signal }: Pick<Packing, 'store' | 'clock' | 'tuning' | 'signal'>,
  shard: Shard,
  hashers: number,
): ReadGate {
  const share = Math.max(MIN_HASHER_READS_IN_FLIGHT, Math.floor(JOB_READS_IN_FLIGHT / hashers));
  const reads = shard.reduce(
    (sum, task) => sum + task.endChunk - task.firstChunk + Number(task.tryStored),
    0,
  );
  return new ReadGate({ store, clock }, Math.min(tuning.readConcurrency, share), {
    gapMs: (1000 * hashers) / JOB_READS_PER_SECOND,
    maxGapMs: MAX_PACED_SHARD_MS / reads,
    signal,
  });
}

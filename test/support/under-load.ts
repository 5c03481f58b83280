import { setImmediate } from 'node:timers/promises';
import { consumeMessage, type JobQuery, listJobs, sweep } from '@baler/service';
import type { Interceptor, StoreCall } from './intercept.ts';
import { createMemoryStack, omicsEvent } from './memory-stack.ts';

/** Far more than the engine takes between one answer and its next request. */
const TURNS_UNTIL_QUIET = 20;

/** Answers requests in waves, each once the engine has nothing else to do. A wave stands for one round trip. */
export function inWaves(): { through: Interceptor; count(): number } {
  let count = 0;
  let wave: Promise<void> | undefined;
  const gather = async (): Promise<void> => {
    for (let turn = 0; turn < TURNS_UNTIL_QUIET; turn += 1) await setImmediate();
    wave = undefined;
    count += 1;
  };
  const through: Interceptor = async (_call, proceed) => {
    wave ??= gather();
    await wave;
    return proceed();
  };
  return { through, count: () => count };
}

function recording(calls: StoreCall[]): Interceptor {
  return (call, proceed) => {
    calls.push(call);
    return proceed();
  };
}

function among(calls: readonly StoreCall[], method: StoreCall['method'], prefix: string): number {
  return calls.filter((call) => call.method === method && call.key.startsWith(prefix)).length;
}

/** Delivers the same request many times at once, spread over the workers. */
export async function burst(size: { jobs: number; files: number; workers: number }) {
  const lab = createMemoryStack();
  lab.put(Object.fromEntries(Array.from({ length: size.files }, (_, file) => [`${file}.txt`, `${file}`])));
  const calls: StoreCall[] = [];
  const workers = Array.from({ length: size.workers }, () => lab.connect(recording(calls)));
  for (let job = 0; job < size.jobs; job += 1) {
    await lab.send({ source_prefix: 's3://lab-data/runs/r1/' });
    lab.clock.advance(0.01);
  }
  await Promise.all(
    lab.queued.map((message, at) => consumeMessage(message, workers[at % workers.length] ?? lab.stack)),
  );
  return {
    statuses: await Promise.all(lab.queued.map(async ({ id }) => (await lab.job(id))?.status)),
    revisions: lab.history().length,
    listings: among(calls, 'list', 'runs/r1/'),
    reads: among(calls, 'read', 'runs/r1/'),
  };
}

/** A stack with one failed job, and after it many runs that wait for their folders to settle. */
export async function withWaitingJobs(count: number) {
  const lab = createMemoryStack();
  await lab.deliver({ source_prefix: 's3://lab-data/runs/empty/' });
  for (let run = 0; run < count; run += 1)
    await lab.send(omicsEvent({ runId: `${run}`, runOutputUri: `s3://lab-data/omics-quilt/run-${run}-x` }));
  await lab.drain();
  const calls: StoreCall[] = [];
  const stack = lab.connect(recording(calls));
  const recordsRead = (): number => among(calls.splice(0), 'read', 'jobs/');
  return {
    lab,
    async list(query: Partial<JobQuery>) {
      const { jobs } = await listJobs(stack, { limit: 50, ...query });
      return { shown: jobs.length, read: recordsRead() };
    },
    sweep: () => sweep(stack).then(recordsRead),
  };
}

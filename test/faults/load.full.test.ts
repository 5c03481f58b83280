import { SqsQueue } from '@baler/aws/sqs';
import { forEachConcurrently } from '@baler/store';
import { expect, it, onTestFinished } from 'vitest';
import { startTestEmulator } from '../support/emulator.ts';
import { omicsEvent } from '../support/memory-stack.ts';
import { s3ClientFor } from '../support/s3-client.ts';
import { plainBucket } from './rig.ts';
import { startWorker } from './workers.ts';

const RUNS = Array.from({ length: 200 }, (_, index) => `${1000 + index}`);
const WORKERS = 3;
const AT_ONCE = 8;
const PATIENCE = { timeout: 480_000, interval: 1000 };

const filesOf = (run: string) => ({
  'out/counts.tsv': `gene\t${run}\n`,
  'logs/engine.log': `run ${run} done\n`,
});

it('makes one revision for each of 200 run completions that reach several workers twice', async () => {
  const emulator = await startTestEmulator();
  onTestFinished(() => emulator.stop());
  const client = s3ClientFor(emulator.endpoint, emulator.clientConfig.credentials);
  const [lab, state] = [plainBucket(client, 'lab'), plainBucket(client, 'state')];
  for (const { name } of [lab, state]) emulator.createBucket(name);
  const { url: queueUrl } = emulator.createQueue('load');
  const queue = new SqsQueue(queueUrl, emulator.clientConfig);
  const workers = Array.from({ length: WORKERS }, () =>
    startWorker({ emulator, queueUrl, stateBucket: state.name }),
  );
  await Promise.all(workers.map((worker) => worker.waitFor('stderr', /Reading/)));

  // The two copies are neighbours in the queue, so that they race.
  await forEachConcurrently(RUNS, 1, async (runId) => {
    await lab.put(filesOf(runId), `omics/${runId}/`);
    const body = JSON.stringify(omicsEvent({ runId, runOutputUri: `s3://lab/omics/${runId}` }));
    await Promise.all([queue.send(body), queue.send(body)]);
  });
  await expect.poll(async () => (await state.keys('finished/')).length, PATIENCE).toBe(2 * RUNS.length);
  const summaries = await Promise.all(workers.map(async (worker) => (await worker.stop()).json()));

  expect(await state.keys('open/')).toEqual([]);
  expect(await state.keys('finished/created/')).toHaveLength(RUNS.length);
  expect(await state.keys('finished/unchanged/')).toHaveLength(RUNS.length);
  for (const { created } of summaries) expect(created).toBeGreaterThan(0);
  await forEachConcurrently(
    RUNS,
    AT_ONCE,
    async (run) => void (await lab.expectPackage(filesOf(run), `omics/${run}`)),
  );
});

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { SqsQueue } from '@baler/aws/sqs';
import pMap from 'p-map';
import { expect, it, onTestFinished, vi } from 'vitest';
import { runCli, startLocal } from '../support/cli.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { bucketAt } from './bucket.ts';

const PATIENCE = { timeout: 120_000, interval: 500 };
const times = (count, work) => pMap(Array(count).keys(), work, { concurrency: 16 });

async function start(data, ...flags) {
  const local = await startLocal(['--data', data, '--settle', '0', ...flags]);
  onTestFinished(() => local.stop('SIGKILL'));
  const baler = async (...args) => (await runCli([...args, '--json'], { env: local.env })).json();
  return {
    ...local,
    baler,
    lab: bucketAt(local.endpoint, local.bucket),
    state: bucketAt(local.endpoint, 'baler-state'),
  };
}

it('reads a large file once to package it', async () => {
  const local = await start(await temporaryDir());
  const size = 256 * 1024 ** 2;
  const bytesRead = async () =>
    Number(/rchar: (\d+)/.exec(await readFile(`/proc/${local.child.pid}/io`, 'utf8'))[1]);
  await fetch(`${local.endpoint}/lab-data/runs/r1/large`, { method: 'PUT', body: Buffer.alloc(size) });
  const before = await bytesRead();

  expect(await local.baler('pack', 's3://lab-data/runs/r1')).toMatchObject({
    status: 'created',
    bytes_read: size,
  });
  expect(((await bytesRead()) - before) / size).toBeCloseTo(1, 1);
});

it.each(['SIGINT', 'SIGKILL'])(
  'makes a job of every upload and message that came before a %s',
  async (signal) => {
    const data = await temporaryDir();
    const local = await start(data);
    const queue = new SqsQueue(local.queue_url, { endpoint: local.endpoint });
    await times(150, (index) => local.lab.put(`messages/r${index}/`, { 'a.txt': 'a' }));
    await times(150, (index) => local.lab.put(`crates/r${index}/`, { 'ro-crate-metadata.json': '{}' }));
    await times(150, (index) =>
      queue.send(JSON.stringify({ source_prefix: `s3://lab-data/messages/r${index}/` })),
    );
    const { stderr } = await local.stop(signal);
    expect((stderr.match(/Created a revision/g) ?? []).length).toBeLessThan(300);

    const again = await start(data);
    // A job that the kill cut short has its record, and waits for its lease to end.
    const folder = signal === 'SIGINT' ? 'finished/created/' : 'jobs/';
    await vi.waitFor(async () => expect(await again.state.keys(folder)).toHaveLength(300), PATIENCE);
  },
);

it('does no work for finished folders at a restart', async () => {
  const folders = 200;
  const data = await temporaryDir();
  const local = await start(data);
  await local.baler('watch', 'add', 's3://lab-data/sequencer/', '--quiet', '1');
  await times(folders, (index) => local.lab.put(`sequencer/r${index}/`, { 'a.txt': 'a' }));
  await vi.waitFor(
    async () => expect(await local.state.keys('finished/created/')).toHaveLength(folders),
    PATIENCE,
  );
  await local.stop('SIGINT');
  const windowWrites = async () =>
    (await readFile(join(data, 'baler-journal.jsonl'), 'utf8')).split('baler-state/windows/').length;
  const before = await windowWrites();

  const again = await start(data);
  await again.lab.put('sequencer/new/', { 'a.txt': 'a' });
  await again.waitFor('stderr', /Created a revision of sequencer\/new/);

  expect((await windowWrites()) - before).toSatisfy((writes) => writes > 0 && writes < 20);
});

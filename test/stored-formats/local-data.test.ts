import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { bucketAt } from '../e2e/bucket.ts';
import { runCli, startLocal } from '../support/cli.ts';
import { startTestEmulator } from '../support/emulator.ts';
import { clientOf, expectObjects, FORMAT_2_FILES, OBJECTS, restoreLocalData } from './local-data.ts';

async function open(dataDir, log?) {
  const emulator = await startTestEmulator({ dataDir, log, versioning: true });
  onTestFinished(() => emulator.stop());
  return { emulator, s3: clientOf(emulator) };
}

it('opens a --data directory of format 1 whole, and leaves nothing of the old behind', async () => {
  const dataDir = await restoreLocalData();
  await (await open(dataDir)).emulator.stop();
  expect(await readdir(dataDir)).toEqual(['baler-bodies', 'baler-journal.jsonl', 'buckets']);
  const { s3 } = await open(dataDir);

  expect(OBJECTS.length).toBeGreaterThan(20);
  await expectObjects(s3);
  expect((await s3.listBuckets({})).Buckets.map(({ Name }) => Name)).toEqual([
    'baler-state',
    'lab-data',
    'second',
    'unused',
  ]);
  const [{ Key, UploadId }] = (await s3.listMultipartUploads({ Bucket: 'second' })).Uploads;
  const upload = { Bucket: 'second', Key, UploadId };
  await s3.completeMultipartUpload({
    ...upload,
    MultipartUpload: { Parts: (await s3.listParts(upload)).Parts },
  });
  expect(await (await s3.getObject({ Bucket: 'second', Key })).Body.transformToString()).toBe('only part');
});

it('keeps its packages, jobs and watches, and versions it from then on', async () => {
  const local = await startLocal(['--data', await restoreLocalData()]);
  onTestFinished(() => local.stop());
  const baler = async (...args) => (await runCli([...args, '--json'], { env: local.env })).json();
  const lab = bucketAt(local.endpoint, local.bucket);

  const revisions = await lab.revisions('runs/r1');
  expect(revisions).toHaveLength(2);
  for (const pointer of revisions) {
    const topHash = await lab.text(`.quilt/named_packages/runs/r1/${pointer}`);
    expect(await baler('verify', `quilt+s3://lab-data#package=runs/r1@${topHash}`)).toMatchObject({
      ok: true,
    });
  }
  await local.waitFor('stderr', /Created a revision of sequencer\/missed/);
  expect((await baler('jobs')).map(({ name }) => name)).toEqual([
    'sequencer/missed',
    'sequencer/done',
    'runs/r1',
  ]);

  expect(await baler('pack', 's3://lab-data/runs/r1')).toMatchObject({ status: 'unchanged', bytes_read: 0 });
  await lab.put('runs/r1/', { 'a.txt': 'second' });
  const { uri } = await baler('pack', 's3://lab-data/runs/r1');
  await lab.put('runs/r1/', { 'a.txt': 'third' });
  expect(await baler('verify', uri)).toMatchObject({ ok: true });
});

it('opens one that a crash or a full disk had damaged, and keeps the damaged files aside', async () => {
  const dataDir = await restoreLocalData();
  const [cutBody, cutDescription, ...sound] = OBJECTS.filter(({ bytes }) => bytes.length > 0);
  await writeFile(join(dataDir, `${cutBody.path}.data`), '');
  await writeFile(join(dataDir, `${cutDescription.path}.meta.json`), '');
  const warnings = [];

  const { s3 } = await open(dataDir, (_level, _message, fields) => warnings.push(fields));

  await expectObjects(s3, sound);
  const folder = join(dataDir, 'format-1-unread');
  expect(warnings).toEqual([{ files: 4, folder }]);
  expect(await readFile(join(folder, `${cutDescription.path}.data`))).toEqual(
    Buffer.from(cutDescription.bytes),
  );
});

it('opens a --data directory of format 2, and goes on with its waiting job', async () => {
  const local = await startLocal(['--data', await restoreLocalData(FORMAT_2_FILES)]);
  onTestFinished(() => local.stop());
  const baler = (...args) => runCli(args, { env: { ...local.env, BALER_REGISTRY: 'lab-data' } });

  expect((await baler('cat', 'runs/r1:v1', 'a.txt')).stdout).toBe('first\n');
  expect((await baler('cat', 'runs/r1', 'a.txt')).stdout).toBe('second\n');
  expect((await baler('show', 'runs/r1', '--json')).json().edits).toMatchObject([{ key: 'project' }]);
  const id = 'c50c89c8-97fc-4969-8ee4-b4adddad3bf4';
  // By this machine's clock, its settle time may or may not be over.
  await baler('retry', id);
  expect((await baler('job', id, '--wait', '--json')).json()).toMatchObject({
    status: 'created',
    entries: 1,
  });
});

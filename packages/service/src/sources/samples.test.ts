import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createMemoryStack } from '../../../../test/support/memory-stack.ts';
import { SAMPLES, sample, shapeOf } from '../../../../test/support/samples.ts';
import { envelopeOf } from '../events/event-router.ts';
import { resumeMessage } from './inbound.ts';

const FOLDERS = ['omics-quilt/3395667', 'my/s3/folder', 'instrument/run-7', 'runs/r1'];

const PACKAGE_OF = {
  'incoming/omics-run-completed': 'omics-quilt/3395667',
  'incoming/omics-run-failed': undefined,
  'incoming/crate-written': 'my_s3/folder',
  'incoming/package-objects-ready': 'instrument/run-7',
  'messages/custom-rule': 'instrument/run-7',
  'messages/request': 'runs/r1',
  'messages/request-with-options': 'rnaseq/r1',
  'messages/resume': undefined,
  'messages/s3-test-event': undefined,
};

async function labWithRuns() {
  const lab = createMemoryStack({ package_revision_events: true });
  const keys = [...FOLDERS.map((folder) => `${folder}/a.txt`), 'my/s3/folder/ro-crate-metadata.json'];
  for (const key of keys) await lab.store.write({ bucket: lab.bucket, key }, Buffer.from('{}'));
  return lab;
}

it.each(Object.entries(PACKAGE_OF))('takes %s as its page says', async (file, name) => {
  const job = await (await labWithRuns()).deliver(sample(file));
  expect(job).toEqual(name && expect.objectContaining({ status: 'created', name }));
  expect(job?.warnings.map(({ code }) => code) ?? []).not.toContain('UnknownField');
  const row = readFileSync(`${SAMPLES}README.md`, 'utf8').split(`${file}.json`)[1].split('\n')[0];
  expect(row).toContain(name ?? 'No ');
});

it('has no sample of a kind that it takes without a test', () => {
  const files = ['incoming', 'messages'].flatMap((dir) =>
    readdirSync(SAMPLES + dir).map((file) => `${dir}/${file}`),
  );
  expect(files.sort()).toEqual(
    Object.keys(PACKAGE_OF)
      .map((file) => `${file}.json`)
      .sort(),
  );
});

it('emits events shaped like the samples', async () => {
  const lab = await labWithRuns();
  for (const run of ['r1', 'r1', 'r2']) await lab.deliver({ source_prefix: `s3://lab-data/runs/${run}/` });

  expect(lab.events.map(({ detailType }) => detailType)).toEqual([
    'package-created',
    'package-revision',
    'package-unchanged',
    'package-failed',
  ]);
  for (const event of lab.events) {
    const expected = sample(`outgoing/${event.detailType}`);
    expect(event.source).toBe(expected.source);
    expect(shapeOf(envelopeOf(event, 0))).toEqual(shapeOf(expected));
  }
  const resume = sample('messages/resume');
  expect(JSON.parse(resumeMessage(resume.baler_job))).toEqual(resume);
});

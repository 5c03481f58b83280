import { expect, it } from 'vitest';
import { warningCodes } from '../../../../test/support/lab.ts';
import { createMemoryStack, objectCreatedEvent, omicsEvent } from '../../../../test/support/memory-stack.ts';
import { bagOf, CRATE, crateText, runCrateText } from '../../../../test/support/sample-crate.ts';
import { changeSource } from '../stack/stored-sources.ts';

const RUN = 'omics-quilt/3395667/';
const crateEvent = (folder) => objectCreatedEvent(folder + CRATE);
const metadataOf = (lab, job) => lab.manifest(job.top_hash)[0].user_meta;

async function stackWith(settings, files) {
  const lab = createMemoryStack();
  await changeSource(lab.stack, 'ro-crate', settings);
  lab.put(files, '');
  return lab;
}

it('gives one revision with both keys, whichever source fires first', async () => {
  const hashes = new Set();
  for (const events of [
    [omicsEvent(), crateEvent(RUN)],
    [crateEvent(RUN), omicsEvent()],
  ]) {
    const lab = await stackWith({}, { [RUN + CRATE]: crateText() });
    await lab.deliver(events[0]);
    const last = await lab.deliver(events[1]);
    expect(metadataOf(lab, last)).toMatchObject({
      omics: { run_id: '3395667' },
      ro_crate: { name: 'Liver' },
    });
    expect((await lab.deliver(events[0])).status).toBe('unchanged');
    hashes.add(last.top_hash);
  }
  expect(hashes.size).toBe(1);
});

it('does not let an Omics job keep the summary of a crate that has changed', async () => {
  const lab = await stackWith({}, { [RUN + CRATE]: crateText() });
  await lab.deliver(crateEvent(RUN));
  lab.put({ [CRATE]: crateText([], { name: 'Heart' }) }, RUN);
  expect(metadataOf(lab, await lab.deliver(omicsEvent())).ro_crate.name).toBe('Heart');
});

it('packages the folder of an unreadable crate, even when it wants run crates only', async () => {
  const lab = await stackWith({ run_crates_only: true }, { [`a/b/${CRATE}`]: 'junk' });
  const job = await lab.deliver(crateEvent('a/b/'));
  expect([job.status, warningCodes(job)]).toEqual(['created', ['CrateIncomplete']]);
});

it('keeps the summary when its defaults ask only to reject', async () => {
  const files = { [`a/bad/${CRATE}`]: crateText(['gone']), [`a/good/${CRATE}`]: crateText() };
  const lab = await stackWith({ defaults: { crate: { validate: 'reject' } } }, files);
  expect((await lab.deliver(crateEvent('a/bad/'))).error.code).toBe('CrateRejected');
  expect(metadataOf(lab, await lab.deliver(crateEvent('a/good/'))).ro_crate.name).toBe('Liver');
});

it.each([
  [{ run_crates_only: true }, 'records no run'],
  [{ include_prefixes: ['s3://lab-data/runs/'] }, 'none of the prefixes'],
])("leaves a pipeline's source code alone under %j", async (settings, reason) => {
  const lab = await stackWith(settings, {
    [`code/rnaseq/${CRATE}`]: crateText(),
    [`runs/r1/${CRATE}`]: runCrateText(),
  });
  const code = await lab.deliver(crateEvent('code/rnaseq/'));
  expect([code.status, JSON.stringify(code)]).toEqual(['ignored', expect.stringContaining(reason)]);
  expect((await lab.deliver(crateEvent('runs/r1/'))).status).toBe('created');
});

it.each([
  [{}, 'created'],
  [{ package_nested_crates: false }, 'ignored'],
])('under %j, ends a crate whose parent lands while it settles as %s', async (settings, status) => {
  const lab = await stackWith(settings, { [`study/x/r1/${CRATE}`]: crateText() });
  const id = await lab.send(crateEvent('study/x/r1/'));
  await lab.drain();
  lab.put({ [CRATE]: crateText() }, 'study/');
  await lab.after(60);
  expect((await lab.job(id)).status).toBe(status);
  expect((await lab.deliver(crateEvent('study/'))).status).toBe('created');
});

it('packages the bag around a crate, even if bagit.txt lands after it', async () => {
  const lab = await stackWith({}, { [`bags/b1/data/${CRATE}`]: crateText() });
  const id = await lab.send(crateEvent('bags/b1/data/'));
  await lab.drain();
  lab.put(bagOf({ [CRATE]: crateText() }), 'bags/b1/');
  await lab.after(60);
  expect(await lab.job(id)).toMatchObject({ status: 'created', name: 'bags/b1', entries: 3, warnings: [] });
});

it('finishes a job that was settling when its source was turned off, and ignores the next', async () => {
  const lab = await stackWith({}, { [`runs/r1/${CRATE}`]: crateText() });
  const id = await lab.send(crateEvent('runs/r1/'));
  await lab.drain();
  await changeSource(lab.stack, 'ro-crate', { enabled: false });
  await lab.after(60);
  expect((await lab.job(id)).status).toBe('created');
  expect((await lab.deliver(crateEvent('runs/r1/'))).status).toBe('ignored');
});

it('takes a folder named data that is in no bag as it is', async () => {
  const lab = await stackWith({}, { [`study/data/${CRATE}`]: crateText() });
  expect((await lab.deliver(crateEvent('study/data/'))).name).toBe('study/data');
});

it('waits for a crate that arrives 2 s after the message', async () => {
  const lab = await stackWith({}, { 'runs/r1/a': 'a' });
  const id = await lab.send({
    source_prefix: 's3://lab-data/runs/r1/',
    wait_for: CRATE,
    crate: { summary: true },
  });
  await lab.drain();
  await lab.after(2);
  lab.put({ [CRATE]: crateText(['a']) });
  await lab.after(60);
  expect(metadataOf(lab, await lab.job(id)).ro_crate.name).toBe('Liver');
});

it("refuses the crate source's own settings for the Omics source", async () => {
  await expect(changeSource(createMemoryStack().stack, 'omics', { run_crates_only: true })).rejects.toThrow(
    'run_crates_only',
  );
});

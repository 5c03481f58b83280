import { describe, expect, it } from 'vitest';
import { createMemoryStack, objectCreatedEvent, omicsEvent } from '../../../../test/support/memory-stack.ts';
import { retryJob } from '../jobs/retry-job.ts';
import { changeSource, readSources, resetSource } from '../stack/stored-sources.ts';

const RUN = 'omics-quilt/3395667/';
const CRATE = 'ro-crate-metadata.json';

function withRun(config = {}) {
  const lab = createMemoryStack(config);
  lab.put({ 'out/a.vcf': 'a' }, RUN);
  return lab;
}

describe('a HealthOmics run', () => {
  it('is packaged without its siblings, with its own details and the logs that land while it settles', async () => {
    const lab = withRun();
    lab.put({ b: 'b' }, 'omics-quilt/33956670/');
    const id = await lab.send(omicsEvent());
    await lab.drain();
    await lab.after(59);
    expect(await lab.job(id)).toMatchObject({
      status: 'waiting',
      waiting_for: 'settle',
      name: 'omics-quilt/3395667',
    });
    lab.put({ 'logs/engine.log': 'late' }, RUN);
    await lab.after(1);

    const job = await lab.job(id);
    expect(job).toMatchObject({ status: 'created', attempts: 1, trigger: { type: 'omics' } });
    expect(lab.logicalKeys(job.top_hash)).toEqual(['logs/engine.log', 'out/a.vcf']);
    expect(lab.manifest(job.top_hash)[0].user_meta).toEqual({
      omics: { run_id: '3395667', run_name: 'rnaseq', workflow_id: '42', workflow_name: 'nf-core' },
    });
  });

  it('keeps its metadata when the same folder fires the crate source, and not when another folder does', async () => {
    const lab = withRun();
    await lab.deliver(omicsEvent());
    lab.put({ [CRATE]: '{}' }, RUN);
    const same = await lab.deliver(objectCreatedEvent(RUN + CRATE));
    expect(lab.manifest(same.top_hash)[0].user_meta.omics.run_id).toBe('3395667');

    lab.put({ [CRATE]: '{}' }, 'omics.quilt/3395667/');
    const other = await lab.deliver(objectCreatedEvent(`omics.quilt/3395667/${CRATE}`));
    expect(other.name).toBe(same.name);
    expect(lab.manifest(other.top_hash)[0].user_meta?.omics).toBeUndefined();
  });
});

describe('a crate file', () => {
  it.each([
    ['my/s3/folder/', 'my/s3/folder/', 'my_s3/folder'],
    ['run 1+2/50%/', 'run 1+2/50%/', 'run-1-2/50-'],
    ['a%20b/"q"/', 'a%20b/"q"/', 'a-20b/-q-'],
    ['run 1+2/x/', 'run+1%2B2/x/', 'run-1-2/x'],
    ['', '', 'package/null'],
  ])('in %j, announced as %j, packages that folder', async (folder, announced, name) => {
    const lab = createMemoryStack();
    lab.put({ [CRATE]: '{}', data: 'd' }, folder);
    const job = await lab.deliver(objectCreatedEvent(announced + CRATE));
    expect(job).toMatchObject({ status: 'created', name });
    expect(lab.logicalKeys(job.top_hash)).toEqual(['data', CRATE]);
  });
});

it.each([
  ['a task of a run', omicsEvent({}, 'Task Status Change')],
  ['a run that is running', omicsEvent({ status: 'RUNNING' })],
  ['a run that failed', omicsEvent({ status: 'FAILED' })],
  ['a detached crate', objectCreatedEvent(`a/old-${CRATE}`)],
  ['a backup', objectCreatedEvent(`a/${CRATE}.bak`)],
  ['a crate in the registry', objectCreatedEvent(`.quilt/baler/x/${CRATE}`)],
  ["S3's test event", { Service: 'Amazon S3', Event: 's3:TestEvent' }],
])('%s gives no job', async (_case, event) => {
  const lab = withRun();
  expect(await lab.deliver(event)).toBeUndefined();
  expect(lab.store.keys('state', 'jobs/')).toEqual([]);
});

it.each([
  [
    'a run with no output',
    omicsEvent({ runOutputUri: undefined }),
    'InvalidRequest',
    '"runOutputUri" is missing',
  ],
  [
    'a run with no bucket',
    omicsEvent({ runOutputUri: 's3:///runs' }),
    'InvalidRequest',
    'must name a folder',
  ],
  [
    'an object with no key',
    { ...objectCreatedEvent(''), detail: {} },
    'InvalidRequest',
    '"object" is missing',
  ],
  ['an unknown event', { source: 'my.app', 'detail-type': 'Done' }, 'InvalidRequest', 'input transformer'],
  ['a classic notification', { Records: [] }, 'InvalidRequest', 'EventBridge rule'],
  ['junk', 'not json', 'InvalidRequest', 'line 1'],
  [
    'a run in another bucket',
    omicsEvent({ runOutputUri: 's3://theirs/r/1' }),
    'BucketNotAllowed',
    '"theirs"',
  ],
  [
    'another registry',
    { source_prefix: `s3://lab-data/${RUN}`, registry: 'theirs' },
    'BucketNotAllowed',
    'lab-data',
  ],
  [
    'metadata elsewhere',
    { source_prefix: `s3://lab-data/${RUN}`, metadata_uri: 's3://theirs/m' },
    'BucketNotAllowed',
    'theirs',
  ],
  ['the state bucket', { source_prefix: 's3://state/jobs/' }, 'BucketNotAllowed', 'own state'],
])('%s gives a failed job that says why', async (_case, body, code, cause) => {
  const lab = withRun();
  expect((await lab.deliver(body)).error).toEqual({ code, message: expect.stringContaining(cause) });
  expect(lab.events.map((event) => event.detailType)).toEqual(['package-failed']);
  expect(lab.deadLetters).toEqual([]);
});

it("takes Quilt's package-objects-ready whole, whatever the key holds", async () => {
  const lab = createMemoryStack();
  const prefix = 'scope/"7" \\ %41#?/';
  lab.put({ a: 'a' }, prefix);
  const detail = { version: '0.1', bucket: lab.bucket, prefix };
  const job = await lab.deliver({
    source: 'com.quiltdata.edp',
    'detail-type': 'package-objects-ready',
    detail,
  });
  expect(job).toMatchObject({ status: 'created', entries: 1 });
});

describe('source settings', () => {
  it('ignore an event while the source is off, and let a retry package it at once when it is on', async () => {
    const lab = withRun({ sources: {} });
    const ignored = await lab.deliver(omicsEvent());
    expect(ignored).toMatchObject({
      status: 'ignored',
      reason: expect.stringContaining('sources enable omics'),
    });
    expect(ignored.name).toBe('omics-quilt/3395667');
    expect(lab.events).toEqual([]);
    await changeSource(lab.stack, 'omics', { enabled: true });
    await retryJob(lab.stack, ignored.id);
    await lab.drain();
    expect((await lab.job(ignored.id)).status).toBe('created');
  });

  it('outlast the construct only where they were changed', async () => {
    const lab = withRun({ sources: { omics: { enabled: true, settle_seconds: 5 } } });
    await changeSource(lab.stack, 'omics', { enabled: false });
    expect((await readSources(lab.stack)).omics).toMatchObject({ enabled: false, settle_seconds: 5 });
  });

  it('follow the construct again once they are reset', async () => {
    const lab = withRun({ sources: { omics: { enabled: true, settle_seconds: 5 } } });
    await changeSource(lab.stack, 'omics', { enabled: false, settle_seconds: 300 });
    await changeSource(lab.stack, 'ro-crate', { settle_seconds: 300 });
    await resetSource(lab.stack, 'omics', ['settle_seconds', 'defaults']);
    expect(await readSources(lab.stack)).toMatchObject({
      omics: { enabled: false, settle_seconds: 5 },
      'ro-crate': { settle_seconds: 300 },
    });
  });

  it.each([
    [{ include_prefixes: ['s3://lab-data/omics-quilt/'] }, 'created'],
    [{ include_prefixes: ['s3://lab-data/other/', 's3://lab'] }, 'ignored'],
    [{ include_prefixes: ['s3://lab-data'], ignore_prefixes: ['s3://lab-data/omics-'] }, 'ignored'],
  ])('%j make the job %s', async (changes, status) => {
    const lab = withRun();
    await changeSource(lab.stack, 'omics', changes);
    expect((await lab.deliver(omicsEvent())).status).toBe(status);
  });

  it('add request defaults', async () => {
    const lab = withRun();
    lab.put({ 'work/tmp': 'x' }, RUN);
    await changeSource(lab.stack, 'omics', { defaults: { exclude: ['work/**'], metadata: { site: 'A' } } });
    const { top_hash } = await lab.deliver(omicsEvent());
    expect(lab.logicalKeys(top_hash)).toEqual(['out/a.vcf']);
    expect(Object.keys(lab.manifest(top_hash)[0].user_meta)).toEqual(['site', 'omics']);
  });

  it.each([
    [{ defaults: { exlude: ['x'] } }, 'Did you mean "exclude"'],
    [{ defaults: { package_name: 'a/b' } }, 'differs for each folder'],
    [{ defaults: { registry: 's3://elsewhere/' } }, '"elsewhere" is not one of this stack'],
    [{ defaults: { registry: 'state' } }, 'own state'],
    [{ include_prefixes: ['runs/'] }, 's3://bucket/prefix/'],
    [{ settle_seconds: -1 }, 'settle_seconds'],
  ])('refuse %j', async (changes, cause) => {
    const lab = withRun();
    await expect(changeSource(lab.stack, 'omics', changes)).rejects.toThrow(cause);
    expect(lab.store.keys('state')).toEqual([]);
  });
});

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isOurs, manifestInfo, readPointer } from '@baler/registry';
import { changeSource, listJobs, runCoordinatorTask, runHashTask, sweep } from '@baler/service';
import { describe, expect, it } from 'vitest';
import { PinDigester } from '../../packages/registry/src/manifests/draft.ts';
import { recordedPins } from '../../packages/registry/src/manifests/stored-manifest.ts';
import { lastSweepMs } from '../../packages/service/src/sweeper/sweep.ts';
import { search } from '../search/searching.ts';
import { before } from '../support/intercept.ts';
import { warningCodes } from '../support/lab.ts';
import { omicsEvent } from '../support/memory-stack.ts';
import { refusalOf } from '../support/refusal.ts';
import { restore, snapshot } from './fixture.ts';
import {
  CHANGES_1,
  FORMAT_1,
  FROZEN,
  handle,
  INDEX_1,
  KINDS,
  LARGE_JOB,
  objectOf,
  RECIPES_1,
  RUN_HASH,
  TAGS_1,
} from './kinds.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const NEWER = '{"format":2,"shape":"of its own"}\n';

/** The fixture, with one object as another release might have written it. */
function labWith(key, change) {
  const lab = restore(FROZEN);
  const object = objectOf({ key });
  lab.store.put(object.bucket, object.key, change(object.body));
  return { ...lab, stored: () => lab.store.text(object.bucket, object.key) };
}
const edited = (edit) => (body) => {
  const record = JSON.parse(body);
  edit(record);
  return JSON.stringify(record);
};

describe('what format 1 stored', () => {
  it('is frozen', () => {
    expect(createHash('sha256').update(JSON.stringify(FORMAT_1)).digest('hex')).toBe(
      'ca1fe1449dfe89a71e420c155adc34ad233276a69606784ffeabf8f0c6ef10a7',
    );
    expect(createHash('sha256').update(JSON.stringify(RECIPES_1)).digest('hex')).toBe(
      '4eb220fc87a6773ff6267919766bead4cc7479ad7458abf1d299005dbcf81585',
    );
    expect(createHash('sha256').update(JSON.stringify(TAGS_1)).digest('hex')).toBe(
      '3af82c653e0766e4bbd5d50741118740a0f1f819cd529d30e96cd58d21031ef0',
    );
    expect(createHash('sha256').update(JSON.stringify(CHANGES_1)).digest('hex')).toBe(
      '0734ae2c53c098946ef7ef6f09f0c857c162c093b4b251a74f7298f4ee82ac0a',
    );
    expect(createHash('sha256').update(JSON.stringify(INDEX_1)).digest('hex')).toBe(
      'd9517cf385e93455060ea03eb230d4e753da12fd016037c7aed614ac49052672',
    );
  });

  it('holds every format in the source, at its current version', () => {
    const sources = readdirSync(join(ROOT, 'packages'))
      .map((name) => join(ROOT, 'packages', name, 'src'))
      .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path)))
      .filter((path) => /(?<!\.test)\.ts$/.test(path))
      .map((path) => readFileSync(path, 'utf8'))
      .join('\n');
    const formats = [...sources.matchAll(/what: '(.+)',\s+version: (\w+),/g)].map(([, what, version]) => ({
      what,
      version: Number(new RegExp(`const ${version} = (\\d+)`).exec(sources)?.[1] ?? version),
    }));
    expect(formats.length).toBeGreaterThan(sources.match(/const \w+: RecordFormat</g).length);
    const frozen = KINDS.map((kind) => ({
      what: kind.what,
      version: JSON.parse(objectOf(kind).body.split('\n')[0]).format,
    }));
    expect(frozen).toEqual(expect.arrayContaining(formats));
  });

  it.for(KINDS)('opens: the $what at $key', async (kind) => {
    const value = await kind.open(restore(FROZEN), objectOf(kind).key);
    expect({ value }).toMatchObject({ value: kind.holds });
  });

  it('has object metadata that is understood', async () => {
    const pkg = handle(restore(FROZEN), 'runs/r1');
    expect(await readPointer(pkg, 'latest')).toMatchObject({ topHash: RUN_HASH, stamp: 1767225600 });
    expect(await readPointer(pkg, 1767225600)).toMatchObject({ topHash: RUN_HASH, job: 'message-1' });
    const manifest = await manifestInfo(pkg, pkg.registry, RUN_HASH);
    const pins = new PinDigester();
    pins.add('s3://lab-data/runs/r1/a.txt');
    expect([isOurs(manifest), recordedPins(manifest)]).toEqual([true, pins.digests()]);
  });

  it('has a search index that answers by itself', async () => {
    const { found, warnings } = await search(restore(FROZEN), {
      text: 'runs/r1',
      pins: 's3://lab-data/runs/r1/',
    });
    expect([found, warnings]).toMatchObject([[{ top_hash: RUN_HASH, files: ['a.txt'] }], []]);
  });

  it('has markers that list, find and wake its jobs', async () => {
    const lab = restore(FROZEN);
    const ids = async (query) =>
      (await listJobs(lab.stack, { limit: 10, ...query })).jobs.map(({ id }) => id);
    expect(await ids({})).toEqual([5, 6, 7, 4, 3, 2, 1].map((number) => `message-${number}`));
    expect(await ids({ name: 'runs/r1', status: 'unchanged' })).toEqual(['message-2']);
    expect(await lastSweepMs(lab.stack.state)).toBeDefined();
    lab.put({ 'out.txt': 'out', 'left.tmp': '' }, 'omics-quilt/3395667/');
    await lab.after(300);
    expect(await lab.job('message-6')).toMatchObject({ status: 'created', entries: 1 });
  });

  it('lets a large job that was under way end, and keeps what a later release added to its head', async () => {
    const lab = labWith(
      /\/plans\//,
      edited((plan) => Object.assign(plan.base.head, { unknownFields: { later: 1 } })),
    );
    const [, shard, , finish] = FORMAT_1.tasks;
    await runHashTask(lab.stack, shard);
    await runCoordinatorTask(lab.stack, finish, { listUntilMs: Number.POSITIVE_INFINITY });
    expect(await lab.job(LARGE_JOB)).toMatchObject({ status: 'created', entries: 4, bytes: 16 });
    expect(JSON.parse(lab.store.text(lab.bucket, '.quilt/baler/heads/large/l1.json')).later).toBe(1);
  });
});

describe('a newer format', () => {
  it.for(KINDS)('is refused and left alone: the $what at $key', async (kind) => {
    const lab = labWith(kind.key, () => NEWER);
    const { code, message } = await refusalOf(() => kind.open(lab, objectOf(kind).key));
    expect(code).toBe('UnreadableRecord');
    expect(message).toMatch(new RegExp(`The ${kind.what} .* has format version 2, .* Upgrade Baler`));
    if (kind.rewrite) await expect(kind.rewrite(lab)).rejects.toThrow(/Upgrade Baler|could not be swept/);
    expect(lab.stored()).toBe(NEWER);
  });

  it.each([
    [/^jobs\/message-6/, 'open/8232774098999=message-6=1'],
    [/^windows\/eeaf/, 'pending/eeafbfeb2b280f6032b7d946bc4a378b=1'],
  ])('keeps the marker of %s, however old', async (key, marker) => {
    const lab = labWith(key, () => NEWER);
    await expect(lab.after(20 * 86_400)).rejects.toThrow('could not be swept');
    expect(lab.store.keys('state')).toContain(marker);
  });

  it('keeps markers of another shape, however old', async () => {
    const lab = restore(FROZEN);
    const markers = ['open/8232774098999=message-9=1=urgent', 'open/v2/message-9', 'pending/v2/folder'];
    for (const key of markers) lab.store.put('state', key, '');
    lab.clock.advance(20 * 86_400);
    await sweep(lab.stack);
    expect(lab.store.keys('state')).toEqual(expect.arrayContaining(markers));
  });

  it("sends a job's message to the dead letters, where it is not lost", async () => {
    const lab = labWith(/^jobs\/message-6/, () => NEWER);
    await lab.send({ baler_job: 'message-6' });
    await lab.drain();
    expect([lab.deadLetters.length, lab.stored()]).toEqual([1, NEWER]);
  });

  const index = objectOf({ key: /hashes\/a0e2.*\/index/ }).key;

  it.each([
    ['while files are read', index, (call) => call.key.endsWith('new.txt'), 'failed'],
    [
      'just before the index is saved',
      index,
      (call) => call.method === 'write' && call.key === index,
      'failed',
    ],
    [
      'as a checkpoint',
      index.replace(/index$/, 'checkpoints/0a.v2'),
      (call) => call.key.endsWith('new.txt'),
      'created',
    ],
  ])('of hash file survives when it lands %s', async (_when, key, isTime, status) => {
    const lab = restore(FROZEN);
    lab.put({ 'new.txt': 'new' });
    const through = before(isTime, () => lab.store.put(lab.bucket, key, NEWER));
    expect((await lab.run({}, { through })).status).toBe(status);
    expect(lab.store.text(lab.bucket, key)).toBe(NEWER);
  });

  it('is known as such even past the limits of this one', async () => {
    const lab = labWith(/heads\/runs\/r1/, () => `{"format":2,"a":${'['.repeat(200)}`);
    const objects = await snapshot(lab);
    expect((await lab.fail()).error.message).toContain('Upgrade Baler');
    expect(await snapshot(lab)).toEqual(objects);
  });
});

describe('what a later release adds within a format', () => {
  it.for(KINDS.filter(({ rewrite }) => rewrite))('survives a rewrite of the $what at $key', async (kind) => {
    const lab = labWith(
      kind.key,
      edited((record) => Object.assign(record, { later: { a: [1] } })),
    );
    const written = lab.stored();
    expect({ value: await kind.open(lab, '') }).toMatchObject({ value: kind.holds });
    await kind.rewrite(lab);
    expect(lab.stored()).not.toBe(written);
    expect(JSON.parse(lab.stored())).toMatchObject({ format: 1, later: { a: [1] } });
  });

  it('can be an error code, a warning code or a kind of trigger', async () => {
    const warnings = [{ code: 'LaterWarning', message: 'Mind it.' }];
    const lab = labWith(
      /^jobs\/message-3/,
      edited(({ state, trigger }) => {
        Object.assign(state.result, { warnings, error: { code: 'LaterError', message: 'No.' } });
        trigger.type = 'later';
      }),
    );
    expect(await lab.job('message-3')).toMatchObject({
      warnings,
      error: { code: 'LaterError' },
      trigger: { type: 'later' },
    });
  });

  it('can be a source, a setting or a request default', async () => {
    const sources = { later: { enabled: true }, omics: { later: 1, defaults: { later_field: 1 } } };
    const lab = labWith(
      /^settings\/sources/,
      edited((record) => Object.assign(record, { sources })),
    );
    await changeSource(lab.stack, 'omics', { settle_seconds: 0 });
    expect(JSON.parse(lab.stored()).sources).toMatchObject(sources);
    lab.put({ 'out.txt': 'out' }, 'omics-quilt/3395667/');
    // A restored lab numbers its messages from 1 again.
    lab.store.remove('state', 'jobs/message-1.json');
    expect(warningCodes(await lab.deliver(omicsEvent()))).toContain('UnknownField');
  });

  it("can be a watch's setting or request default", async () => {
    const added = { later: 1, defaults: { later_field: 1 } };
    const lab = labWith(
      /^settings\/watches/,
      edited(({ watches }) => Object.assign(watches[0], added)),
    );
    await lab.watch();
    expect(JSON.parse(lab.stored()).watches).toMatchObject([added, { prefix: 's3://lab-data/runs/' }]);
  });
});

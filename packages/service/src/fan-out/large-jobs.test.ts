import { StoreError } from '@baler/store';
import { describe, expect, it } from 'vitest';
import { before, type Interceptor, type StoreCall } from '../../../../test/support/intercept.ts';
import { createLargeLab, MIB, numberedFiles, REQUEST } from '../../../../test/support/large-lab.ts';
import { consumeMessage } from '../consumer/consume-message.ts';
import { MAX_INLINE_LISTING_MS } from '../consumer/run-attempt.ts';
import { retryJob } from '../jobs/retry-job.ts';
import { sweep } from '../sweeper/sweep.ts';

const reads = (name: string) => (call: StoreCall) => call.method === 'read' && call.key === `runs/r1/${name}`;
const writes = (part: string) => (call: StoreCall) => call.method === 'write' && call.key.includes(part);

function failing(matches: (call: StoreCall) => boolean, error: Error): Interceptor {
  return (call, proceed) => (matches(call) ? Promise.reject(error) : proceed());
}

function labOf(files: number, ...settings: Parameters<typeof createLargeLab>) {
  const lab = createLargeLab(...settings);
  lab.put(numberedFiles(files));
  return lab;
}

describe('the consumer', () => {
  it.each([
    [{ inline_files: 6 }, 'created'],
    [{ inline_files: 5 }, 'running'],
    [{ inline_files: 6, inline_bytes: 60 }, 'created'],
    [{ inline_files: 6, inline_bytes: 59 }, 'running'],
  ])('with %j leaves a job of 6 files and 60 bytes %s', async (thresholds, status) => {
    const lab = labOf(6, thresholds);
    expect(await lab.job(await lab.handOver())).toMatchObject({ status });
    expect(lab.executions.size).toBe(status === 'running' ? 1 : 0);
  });

  it('counts only what is left to read', async () => {
    const lab = labOf(20, { inline_files: 1 });
    await lab.pack();
    lab.put({ f0003: 'changed' });
    expect(await lab.job(await lab.handOver())).toMatchObject({ status: 'created', bytes_read: 7 });
  });

  it('hands over a slow listing, though nothing is to be read', async () => {
    const lab = labOf(6, { inline_files: 100 }, { pageSize: 2 });
    await lab.pack();
    const listsFolder = ({ method, key }: StoreCall) => method === 'list' && key === 'runs/r1/';
    const slow = before(listsFolder, () => lab.clock.advance(MAX_INLINE_LISTING_MS / 1000 + 1));
    const id = await lab.handOver({}, lab.withMachine(slow));
    expect(await lab.run()).toEqual(['done']);
    expect(await lab.job(id)).toMatchObject({ status: 'unchanged', entries: 6, bytes_read: 0 });
  });

  it.each(['machine', 'process'])(
    'leaves an ambiguous folder to the consumer, for steps in a %s',
    async (where) => {
      const lab = createLargeLab();
      lab.put({ a: 'a', done: '' }, 'runs/my%20run/');
      let probes = 0;
      const counting: Interceptor = (call, proceed) => {
        if (call.method === 'list' && call.key === 'runs/my run/') probes += 1;
        return proceed();
      };
      const request = { source_prefix: 's3://lab-data/runs/my%20run/', wait_for: 'done' };
      expect(await lab.complete(where, request, counting)).toMatchObject({ status: 'created', entries: 2 });
      // On the machine only the tasks are counted, and they take the consumer's answer. The consumer asks twice: for the
      // recipe, and for its attempt.
      expect(probes).toBe(where === 'machine' ? 0 : 2);
    },
  );

  it('leaves the folder to be resolved by the first step, if an older release handed it over', async () => {
    const lab = labOf(2);
    const id = await lab.handOver();
    expect(lab.workFiles()).toEqual([expect.stringMatching(/\/target$/)]);
    await lab.store.delete('state', lab.workFiles());
    await lab.run();
    expect(await lab.job(id)).toMatchObject({ status: 'created', entries: 2 });
  });

  it('loses none of its hashing', async () => {
    const lab = labOf(20, { inline_files: 10 }, { pageSize: 2, tuning: { shardConcurrency: 1 } });
    const id = await lab.handOver();
    await lab.run();
    expect(lab.tasks('hash')).toHaveLength(5);
    expect(await lab.job(id)).toMatchObject({ status: 'created', entries: 20, bytes_read: 200 });
  });

  it('gives a long job id a valid name, and leaves the job to it when the message comes again', async () => {
    const lab = labOf(2);
    const message = {
      id: 'é:'.repeat(50),
      body: JSON.stringify(REQUEST),
      receiveCount: 1,
      sentMs: lab.clock.nowMs(),
    };
    await consumeMessage(message, lab.withMachine());
    lab.clock.advance(7200);
    expect(await consumeMessage({ ...message, receiveCount: 2 }, lab.withMachine())).toEqual({
      kind: 'done',
    });
    expect([(await lab.job(message.id))?.execution]).toEqual([...lab.executions.keys()]);
    await lab.run();
    expect(await lab.job(message.id)).toMatchObject({ status: 'created', attempts: 1 });
  });
});

it("deletes a killed worker's work files when another takes over its job", async () => {
  const lab = labOf(6);
  const id = await lab.send(REQUEST);
  await new Promise((die) => {
    let isDead = false;
    const dying: Interceptor = (call, proceed) => {
      isDead ||= reads('f0003')(call) && lab.workFiles().length > 0;
      return isDead ? new Promise(() => die(undefined)) : proceed();
    };
    const clock = { ...lab.clock, sleep: () => new Promise(() => undefined) };
    void consumeMessage(lab.queued.shift(), { ...lab.connect(dying), clock });
  });
  expect(lab.workFiles()).not.toEqual([]);
  await lab.after(100);
  expect([(await lab.job(id)).status, lab.workFiles()]).toEqual(['created', []]);
});

describe('the steps', () => {
  it('merge scattered changes into one shard, across pages', async () => {
    const lab = labOf(100, { shard_files: 50 }, { pageSize: 5 });
    await lab.pack();
    lab.put(Object.fromEntries(Array.from({ length: 10 }, (_, n) => [`f00${n}0`, 'new'])));
    expect(await lab.complete('machine')).toMatchObject({ status: 'created', entries: 100, bytes_read: 30 });
    expect(lab.tasks('hash')).toHaveLength(1);
  });

  it.each([
    ['pass by the map', false, []],
    ['still serve an older definition', true, [0]],
  ])('%s when there is nothing to hash', async (_what, alwaysMaps, maps) => {
    const lab = labOf(4);
    const id = await lab.handOver();
    await lab.pack();
    expect(await lab.run({ alwaysMaps })).toEqual(['done']);
    expect(lab.maps).toEqual(maps);
    expect(await lab.job(id)).toMatchObject({ status: 'unchanged', entries: 4, bytes_read: 0 });
  });

  it('run the map in a round that follows one with nothing to hash', async () => {
    const lab = labOf(4);
    const id = await lab.handOver();
    await lab.pack();
    const around = async (step, task) => {
      if (step === 'finish' && lab.tasks('finish').length === 1) {
        await lab.pack({ commit_message: 'A rival' });
        lab.put({ late: 'file' });
      }
      return task();
    };
    await lab.run({ around });
    expect(lab.maps).toEqual([1]);
    expect(await lab.job(id)).toMatchObject({ status: 'created', entries: 5, bytes_read: 4 });
  });

  it('split a large file on chunk boundaries', async () => {
    const lab = createLargeLab({ shard_bytes: 9 * MIB });
    lab.put({ 'reads.bam': Buffer.alloc(24 * MIB, 'seven b') });
    expect(await lab.complete('machine')).toMatchObject({ status: 'created', bytes_read: 24 * MIB });
    expect(lab.tasks('hash')).toHaveLength(3);
  });

  it('resume a listing, and pass on pointers of a fixed size', async () => {
    const lab = labOf(40, {}, { pageSize: 4 });
    const id = await lab.handOver({ metadata: { notes: 'n'.repeat(300_000) } });
    await lab.run({ pageByPage: true });
    expect(lab.tasks('list')).toHaveLength(10);
    expect(Math.max(...lab.inputs.map(({ json }) => json.length))).toBeLessThan(400);
    expect(await lab.job(id)).toMatchObject({ status: 'created', entries: 40 });
  });

  it('refuse a bad key without listing all of a huge folder in search of others', async () => {
    const lab = labOf(120, {}, { pageSize: 1 });
    lab.put({ 'f0001/../early': '', 'z/../late': '' });
    const { error } = (await lab.complete('machine')) ?? {};
    expect(error).toEqual({ code: 'BadKeys', message: expect.stringContaining('early') });
    expect(error?.message).not.toContain('late');
  });

  it('show progress through the sweeper, counting a repeated shard once and its bytes twice', async () => {
    const lab = labOf(6);
    const id = await lab.handOver();
    const seen: unknown[] = [];
    await lab.run({
      async around(step, task) {
        if (step === 'hash') await task();
        const answer = await task();
        await lab.sweep();
        const { phase, files_done, bytes_done } = (await lab.job(id))?.progress ?? {};
        seen.push(`${phase} ${files_done} ${bytes_done}`);
        return answer;
      },
    });
    expect(seen).toEqual(['hashing 0 0', 'hashing 2 20', 'hashing 4 40', 'hashing 6 60', 'writing 6 60']);
    expect(await lab.job(id)).toMatchObject({ status: 'created', bytes_read: 120 });
  });

  it.each([
    ['the head', '.quilt/baler/heads/'],
    ['the pointer', '.quilt/named_packages/'],
  ])(
    'report "created" once when a task dies after writing %s, and the folder has changed since',
    async (_what, key) => {
      const lab = labOf(4);
      lab.put({ 'meta.json': '{}' });
      const id = await lab.handOver({ metadata_uri: 'meta.json' });
      let hasDied = false;
      const dying: Interceptor = async (call, proceed) => {
        const answer = await proceed();
        if (hasDied || !writes(key)(call)) return answer;
        hasDied = true;
        lab.put({ 'meta.json': 'not JSON' });
        throw new Error('killed');
      };
      await lab.run({ stack: lab.connect(dying) });
      expect(await lab.job(id)).toMatchObject({ status: 'created', entries: 5, top_hash: lab.latest() });
      expect(lab.history()).toEqual([lab.latest()]);
      expect(lab.events.map(({ detailType }) => detailType)).toEqual(['package-created']);
    },
  );

  it.each([
    ['list', '/plans/', 'The write broke.'],
    ['hash', '/results/', 'A shard last said: The write broke.'],
    ['finish', '.quilt/packages/', 'The write broke.'],
  ])('close the job when %s keeps failing, and a retry finishes it', async (_step, key, cause) => {
    const lab = labOf(4);
    const id = await lab.handOver();
    const broken = lab.connect(failing(writes(key), new Error('The write broke.')));
    expect(await lab.run({ stack: broken })).toEqual(['failed']);
    const { error } = (await lab.job(id)) ?? {};
    expect(error).toEqual({ code: 'RetriesExhausted', message: expect.stringContaining(cause) });
    expect(error?.message).not.toContain('at handler');
    expect([...lab.workFiles(), ...lab.openMarkers(), ...lab.history()]).toEqual([]);

    await retryJob(lab.stack, id);
    await lab.drain(lab.withMachine());
    await lab.run();
    expect(await lab.job(id)).toMatchObject({ status: 'created', entries: 4 });
  });
});

describe.each(['machine', 'process'] as const)('a job on the %s', (where) => {
  it('plans again after a commit conflict, and reads nothing twice', async () => {
    const lab = labOf(4);
    const rival = before(writes('.quilt/packages/'), async () => {
      lab.put({ late: 'x' });
      await lab.pack({ commit_message: 'rival' });
    });
    const job = await lab.complete(where, {}, rival);
    expect(job).toMatchObject({ status: 'created', entries: 5, bytes_read: 40, top_hash: lab.latest() });
    expect(lab.history()).toHaveLength(2);
  });

  it('says that it ended edits, though it dies just after its commit', async () => {
    const lab = labOf(4);
    await lab.pack();
    await lab.edit({ set: { project: 'LIVER' } });
    lab.clock.advance(60);
    lab.put({ late: 'x' });
    const dying = before(writes('named_packages'), () => Promise.reject(new Error('Killed')));
    expect(await lab.complete(where, {}, dying)).toMatchObject({ warnings: [{ code: 'EditsDropped' }] });
  });

  it('plans again when an object is overwritten, and keeps the other hashes', async () => {
    const lab = labOf(4, { shard_files: 1 }, { versioned: false });
    const job = await lab.complete(
      where,
      {},
      before(reads('f0001'), () => lab.put({ f0001: 'new' })),
    );
    expect(job).toMatchObject({ status: 'created', bytes: 33, bytes_read: 33 });
    expect(await lab.pack()).toMatchObject({ status: 'unchanged', bytes_read: 0 });
  });

  it('gives up on an object that never stops changing, and names it', async () => {
    const lab = labOf(2, {}, { versioned: false });
    let log = '';
    const growing: Interceptor = (call, proceed) => {
      log += '.';
      if (reads('f0001')(call)) lab.put({ f0001: log });
      return proceed();
    };
    const { error } = (await lab.complete(where, {}, growing)) ?? {};
    expect(error).toEqual({ code: 'RetriesExhausted', message: expect.stringMatching(/5 listings.*f0001/) });
    expect(lab.history()).toEqual([]);
  });

  it('plans again when its metadata file changes while it hashes', async () => {
    const lab = labOf(2);
    lab.put({ 'meta.json': '{"v":1}' });
    const edit = before(reads('f0001'), () => lab.put({ 'meta.json': '{"v":22}' }));
    const job = await lab.complete(where, { metadata_uri: 'meta.json' }, edit);
    expect(job).toMatchObject({ status: 'created', bytes: 28 });
    expect(lab.manifest(job?.top_hash)[0].user_meta).toEqual({ v: 22 });
  });

  it('plans again when a result file is damaged', async () => {
    const lab = labOf(4);
    const damage = before(
      ({ method, key }) => method === 'read' && key.includes('/results/'),
      () =>
        lab.store.put(
          'state',
          lab.workFiles().find((key) => key.includes('/results/')) ?? '',
          '{"format":1}\n',
        ),
    );
    expect(await lab.complete(where, {}, damage)).toMatchObject({
      status: 'created',
      entries: 4,
      bytes_read: 40,
    });
  });

  it('names a work file that is lost in every round, and does not blame the folder', async () => {
    const lab = labOf(4);
    const loses: Interceptor = async ({ method, key }, proceed) =>
      method === 'read' && /\/(results|known)\//.test(key) ? undefined : proceed();
    const { error } = await lab.complete(where, {}, loses);
    expect(error.code).toBe('RetriesExhausted');
    expect(error.message).toMatch(
      /Nothing came of 5 listings\. The work file 5\/known\/\S+ is missing or damaged\.$/,
    );
  });

  const denied = new StoreError('access-denied', 'lab-data', 'S3 refused it.');
  it.each([
    ['listing', 'BadKeys', 'z/../x', { 'z/../x': '' }, undefined],
    ['a shard', 'AccessDenied', 'S3 refused it.', {}, failing(reads('f0003'), denied)],
    ['finishing', 'AccessDenied', 'S3 refused it.', {}, failing(writes('.quilt/packages/'), denied)],
  ])(
    'ends with the code and message of a permanent failure in %s',
    async (_step, code, text, files, through) => {
      const lab = labOf(4, {}, { pageSize: 2 });
      lab.put(files);
      expect(await lab.complete(where, { colour: 'red' }, through)).toMatchObject({
        status: 'failed',
        name: 'runs/r1',
        attempts: 1,
        error: { code, message: expect.stringContaining(text) },
        warnings: [{ code: 'UnknownField' }],
      });
      expect([...lab.workFiles(), ...lab.openMarkers(), ...lab.history()]).toEqual([]);
      expect(lab.events.map(({ detailType }) => detailType)).toEqual(['package-failed']);
    },
  );
});

describe('the sweeper', () => {
  function unreachable(lab: ReturnType<typeof createLargeLab>) {
    const start = () => Promise.reject(new Error('Step Functions is down.'));
    return lab.connect(undefined, { stateMachine: { ...lab.machine, start } });
  }

  it('starts an execution that the consumer could not', async () => {
    const lab = labOf(2);
    const id = await lab.handOver({}, unreachable(lab));
    expect(await lab.run()).toEqual([]);
    await lab.sweep();
    expect(await lab.run()).toEqual(['done']);
    expect(await lab.job(id)).toMatchObject({ status: 'created' });
  });

  it('fails a job whose execution cannot be started for half an hour', async () => {
    const lab = labOf(2);
    const id = await lab.handOver({}, unreachable(lab));
    await expect(sweep(unreachable(lab))).rejects.toThrow('could not be swept');
    lab.clock.advance(1800);
    await sweep(unreachable(lab));
    expect((await lab.job(id))?.error?.message).toContain('could not be started. Step Functions is down.');
  });

  it('leaves a running execution alone however long it takes, with or without a state machine', async () => {
    const lab = labOf(2);
    const id = await lab.handOver();
    await lab.after(36_000);
    await lab.sweep();
    expect(await lab.job(id)).toMatchObject({ status: 'running', attempts: 1 });
    expect(lab.queued).toEqual([]);
  });

  it('closes the job of an execution that timed out, whose late tasks then leave its retry alone', async () => {
    const lab = labOf(6);
    const id = await lab.handOver();
    let shards = 0;
    await lab.run({
      async around(step, task) {
        if (step !== 'hash' || ++shards !== 2) return task();
        for (const execution of lab.executions.values())
          execution.status = { kind: 'ended', how: 'timed out' };
        await lab.sweep();
        const error = { code: 'RetriesExhausted', message: expect.stringContaining('timed out') };
        expect.soft(await lab.job(id)).toMatchObject({ status: 'failed', bytes_read: 20, error });
        await retryJob(lab.stack, id);
        await lab.drain(lab.withMachine());
        return task();
      },
    });
    expect(await lab.job(id)).toMatchObject({ status: 'running' });
    expect(await lab.run()).toEqual(['done']);
    expect(await lab.job(id)).toMatchObject({ status: 'created', entries: 6, bytes_read: 40 });
    expect(lab.workFiles()).toEqual([]);
  });
});

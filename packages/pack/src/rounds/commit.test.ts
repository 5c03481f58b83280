import { REVISIONS_IN_HEAD } from '@baler/registry';
import { StoreError } from '@baler/store';
import { describe, expect, it } from 'vitest';
import { before, type Interceptor, intercepted, type StoreCall } from '../../../../test/support/intercept.ts';
import { createLab, type Lab, warningCodes } from '../../../../test/support/lab.ts';
import { packageNow } from '../now/run-now.ts';
import { parseRequest } from '../request/parse-request.ts';

const HEAD = '.quilt/baler/heads/runs/r1.json';
const POINTERS = '.quilt/named_packages/runs/r1/';
const writes = (prefix: string) => (call: StoreCall) =>
  call.method === 'write' && call.key.startsWith(prefix);
const second = (lab: Lab) => Math.floor(lab.clock.nowMs() / 1000);

async function revise(lab: Lab, content: string) {
  lab.put({ a: content });
  return (await lab.pack()).top_hash;
}

/** Lets `count` writes through, the last without an answer, and refuses every call after that. */
function diesAfterWrites(count: number): Interceptor {
  let left = count;
  return async (call, proceed) => {
    if (left === 0) throw new Error('killed');
    const answer = await proceed();
    if (call.method === 'write' && --left === 0) throw new Error('killed');
    return answer;
  };
}

function publishAsQuilt3(lab: Lab, at: number, topHash: string) {
  lab.store.put(lab.bucket, `${POINTERS}${at}`, topHash);
  lab.store.put(lab.bucket, `${POINTERS}latest`, topHash);
}

describe('history', () => {
  it('has one revision for the same request three times', async () => {
    const lab = createLab();
    lab.put({ a: 'A' });
    const results = [await lab.pack(), await lab.pack(), await lab.pack()];
    expect(results.map(({ status }) => status)).toEqual(['created', 'unchanged', 'unchanged']);
    expect(lab.history()).toEqual([results[0].top_hash]);
  });

  it('has three revisions for contents A, A, B, A within one second', async () => {
    const lab = createLab();
    const [a, , b] = [
      await revise(lab, 'A'),
      await revise(lab, 'A'),
      await revise(lab, 'B'),
      await revise(lab, 'A'),
    ];
    expect(lab.history()).toEqual([a, b, a]);
    expect(lab.latest()).toBe(a);
  });

  it.each([4, 12])('has all of %i racing revisions', async (racers) => {
    const lab = createLab();
    lab.put({ a: 'A' });
    const results = await Promise.all(
      Array.from({ length: racers }, (_, n) => lab.pack({ commit_message: `${n}` })),
    );
    expect(lab.history().toSorted()).toEqual(results.map((result) => result.top_hash).toSorted());
    expect(lab.latest()).toBe(lab.history().at(-1));
  });

  it('skips a revision that differs only in message and metadata, on request', async () => {
    const lab = createLab();
    lab.put({ a: 'A' });
    const stamped = (time: number) => ({
      skip_if_files_unchanged: true,
      commit_message: `${time}`,
      metadata: { time },
    });
    const first = await lab.pack(stamped(1));
    expect(await lab.pack(stamped(2))).toMatchObject({ status: 'unchanged', top_hash: first.top_hash });
    lab.put({ a: 'B' });
    expect(lab.manifest((await lab.pack(stamped(3))).top_hash)[0].message).toBe('3');
    expect(lab.history()).toHaveLength(2);
  });

  it('warns when two folders infer one name', async () => {
    const lab = createLab();
    lab.put({ 'v1.2/a': 'A', 'v1-2/a': 'B' }, 'x/');
    await lab.pack({ source_prefix: 's3://lab-data/x/v1.2/' });
    const { warnings } = await lab.pack({ source_prefix: 's3://lab-data/x/v1-2/' });
    expect(warnings).toEqual([{ code: 'NameCollision', message: expect.stringContaining('x/v1.2/') }]);
  });
});

describe('a slow job', () => {
  it('does not win over a newer listing, even an unchanged one', async () => {
    const lab = createLab();
    const a = await revise(lab, 'A');
    lab.put({ a: 'draft' });
    const slow = await lab.pack({}, { through: before(writes(HEAD), () => revise(lab, 'A')) });
    expect(slow.status).toBe('unchanged');
    expect(lab.history()).toEqual([a]);
  });

  it('publishes a faster job that was killed after its commit, as the architecture page tells it', async () => {
    const lab = createLab();
    const old = await revise(lab, 'old');
    lab.put({ a: 'draft' });
    const fast = { jobId: 'B', retriedSinceMs: lab.clock.nowMs() };
    const killed = before(writes(POINTERS), () => Promise.reject(new Error('killed')));
    const overtaken = before(writes('.quilt/packages/'), async () => {
      lab.put({ a: 'final' });
      await expect(lab.pack({}, { ...fast, through: killed })).rejects.toThrow('killed');
      expect(lab.latest()).toBe(old);
    });
    const slow = await lab.pack({}, { through: overtaken });

    expect(slow.status).toBe('unchanged');
    expect(await lab.pack({}, fast)).toMatchObject({ status: 'created', top_hash: slow.top_hash });
    expect(lab.history()).toEqual([old, slow.top_hash]);
    expect(lab.entries(lab.latest())).toMatchObject([{ size: 'final'.length }]);
    expect(JSON.parse(lab.store.text(lab.bucket, HEAD))).toMatchObject({ sequence: 3, published: true });
  });

  it('corrects its own late write of latest', async () => {
    const lab = createLab();
    lab.put({ a: 'A' });
    const slow = await lab.pack({}, { through: before(writes(`${POINTERS}latest`), () => revise(lab, 'B')) });
    expect(lab.history()).toEqual([slow.top_hash, lab.latest()]);
    expect(lab.latest()).not.toBe(slow.top_hash);
  });
});

describe('a write of latest that lands after its sender has died', () => {
  async function delayed(lab: Lab) {
    let land = async (): Promise<unknown> => undefined;
    const through: Interceptor = (call, proceed) => {
      if (!writes(`${POINTERS}latest`)(call)) return proceed();
      land = proceed;
      throw new Error('killed');
    };
    await revise(lab, 'A');
    lab.put({ a: 'B' });
    await expect(lab.pack({}, { through })).rejects.toThrow('killed');
    return land;
  }

  it('does not replace a newer revision', async () => {
    const lab = createLab();
    const land = await delayed(lab);
    const newest = await revise(lab, 'C');
    await land();
    expect(lab.latest()).toBe(newest);
  });

  it('is undone by the next job, if latest had come back to the hash that it was to replace', async () => {
    const lab = createLab();
    const land = await delayed(lab);
    const newest = await revise(lab, 'A');
    await land();
    expect((await lab.pack()).status).toBe('unchanged');
    expect(lab.latest()).toBe(newest);
  });
});

describe.each([1, 2, 3, 4, 5, 6])('a job that dies after write %i', (count) => {
  async function crashed() {
    const lab = createLab({ tuning: { checkpointIntervalMs: 1 } });
    lab.put({ a: '' });
    await expect(lab.pack({}, { jobId: 'crash', through: diesAfterWrites(count) })).rejects.toThrow('killed');
    return lab;
  }

  it('reports created on its retry, with one pointer', async () => {
    const lab = await crashed();
    const retried = await lab.pack({}, { jobId: 'crash' });
    expect(retried).toMatchObject({ status: 'created', entries: 1 });
    expect(lab.history()).toEqual([retried.top_hash]);
    expect(lab.latest()).toBe(retried.top_hash);
  });

  it('leaves a newer revision as latest', async () => {
    const lab = await crashed();
    const newer = await revise(lab, 'B');
    const retried = await lab.pack({}, { jobId: 'crash' });
    expect(lab.latest()).toBe(newer);
    expect(lab.history()).toEqual(retried.status === 'created' ? [retried.top_hash, newer] : [newer]);
  });
});

describe('a job that loses to an equal one', () => {
  const lists = ({ method, key }: StoreCall) => method === 'list' && key === 'runs/r1/';

  /** Packs, and lets `meanwhile` run just before its commit. */
  async function overtaken(lab: Lab, meanwhile: () => Promise<unknown>, request = {}, options = {}) {
    let listings = 0;
    const stall = before(writes(HEAD), meanwhile);
    const through: Interceptor = (call, proceed) => {
      listings += Number(lists(call));
      return stall(call, proceed);
    };
    return { ...(await lab.pack(request, { ...options, through })), listings };
  }

  it('lists no more, and still outranks a request that was sent between the two', async () => {
    const lab = createLab();
    lab.put({ a: 'A' });
    const [request, startMs] = [{ metadata: { status: 'approved' } }, lab.clock.nowMs()];
    const result = await overtaken(lab, () => lab.pack(request), request, { rankMs: startMs + 20_000 });
    expect(result).toMatchObject({ status: 'unchanged', listings: 1 });
    await lab.pack({ metadata: { status: 'draft' } }, { rankMs: startMs + 10_000 });
    expect(lab.metadata()).toEqual(request.metadata);
  });

  it('reports created if the winner was an attempt of its own', async () => {
    const lab = createLab();
    lab.put({ a: 'A' });
    const same = { jobId: 'twice' };
    expect((await overtaken(lab, () => lab.pack({}, same), {}, same)).status).toBe('created');
  });

  it('lists again if the winner pinned other versions', async () => {
    const lab = createLab();
    lab.put({ a: 'A' });
    const reupload = () => {
      lab.put({ a: 'A' });
      return lab.pack();
    };
    expect(await overtaken(lab, reupload)).toMatchObject({ status: 'unchanged', listings: 2 });
  });
});

it('comes after a push that another program made while it was storing its manifest', async () => {
  const lab = createLab();
  const theirs = await revise(lab, 'A');
  await revise(lab, 'B');
  lab.put({ a: 'C' });
  const through = before(writes('.quilt/packages/'), () => {
    lab.clock.advance(20);
    publishAsQuilt3(lab, second(lab), theirs);
  });
  const { top_hash } = await lab.pack({}, { through });
  expect([lab.latest(), ...lab.history().slice(-2)]).toEqual([top_hash, theirs, top_hash]);
});

describe('a retry', () => {
  it('is made by a job with no queue, which then reports the revision that it had committed', async () => {
    const lab = createLab();
    lab.put({ a: 'A' });
    const through = before(writes(`${POINTERS}latest`), () => {
      throw new StoreError('unavailable', lab.bucket, 'S3 is down.');
    });
    const request = parseRequest('{"source_prefix": "s3://lab-data/runs/r1/"}');
    const result = await packageNow(request, intercepted(lab, through), {});
    expect(result).toMatchObject({ status: 'created', top_hash: lab.latest(), bytes_read: 1 });
    expect(lab.history()).toHaveLength(1);
  });

  it('finds its revision on the pointers once the head has forgotten it', async () => {
    const lab = createLab();
    lab.put({ a: 'first' });
    const retriedSinceMs = lab.clock.nowMs();
    const first = await lab.pack({}, { jobId: 'old' });
    for (let n = 0; n <= REVISIONS_IN_HEAD; n += 1) await revise(lab, `${n}`);
    const retried = await lab.pack({}, { jobId: 'old', retriedSinceMs });
    expect(retried).toMatchObject({ status: 'created', top_hash: first.top_hash, entries: 1, bytes: 5 });
    expect(lab.history()).toHaveLength(REVISIONS_IN_HEAD + 2);
  });

  it('is not needed when each small request fails once', async () => {
    const lab = createLab();
    lab.put({ a: 'A' });
    let fails = false;
    const through: Interceptor = async ({ key }, proceed) => {
      const answer = await proceed();
      fails = (key === HEAD || key.startsWith(POINTERS)) && !fails;
      if (fails) throw new StoreError('unavailable', lab.bucket, 'The connection broke.');
      return answer;
    };
    const result = await lab.pack({}, { through });
    expect([result.status, lab.latest(), lab.history()]).toEqual([
      'created',
      result.top_hash,
      [result.top_hash],
    ]);
  });

  it('is not attempted for a small read once the job is stopped', async () => {
    const lab = createLab();
    lab.put({ 'meta.json': '{}' });
    const stop = new AbortController();
    let reads = 0;
    const through: Interceptor = async ({ key }, proceed) => {
      if (!key.endsWith('meta.json')) return proceed();
      reads += 1;
      stop.abort();
      throw new StoreError('unavailable', lab.bucket, 'It stalled.');
    };
    await expect(
      lab.run({ metadata_uri: 'meta.json' }, { through, signal: stop.signal }),
    ).rejects.toMatchObject({ name: 'AbortError' });
    expect(reads).toBe(1);
  });

  it('is not needed when the workflow config is cut off once', async () => {
    const lab = createLab();
    lab.put({ a: 'A' });
    const cut = () => Promise.reject(new StoreError('unavailable', lab.bucket, 'The connection broke.'));
    const through = before(({ key }) => key.startsWith('.quilt/workflows/'), cut);
    expect((await lab.pack({}, { through })).top_hash).toBe(lab.latest());
  });

  it('takes a write that conflicts with its own lost first attempt as made', async () => {
    const lab = createLab();
    lab.put({ a: 'A' });
    const twice: Interceptor = async (call, proceed) => {
      if (writes(HEAD)(call) || writes(POINTERS)(call)) await proceed();
      return proceed();
    };
    const result = await lab.pack({}, { through: twice });
    expect(result.status).toBe('created');
    expect(lab.history()).toEqual([result.top_hash]);
  });
});

describe('other writers', () => {
  const theirs = 'f'.repeat(64);

  it('keep a second that they took first', async () => {
    const lab = createLab();
    lab.put({ a: 'A' });
    const through = before(writes(POINTERS), () => publishAsQuilt3(lab, second(lab), theirs));
    const result = await lab.pack({}, { through });
    expect(lab.history()).toEqual([theirs, result.top_hash]);
    expect(lab.latest()).toBe(result.top_hash);
  });

  it('make a repeat a new revision, after their own however fast their clock is', async () => {
    const lab = createLab();
    const ours = await revise(lab, 'A');
    publishAsQuilt3(lab, second(lab) + 600, theirs);
    expect((await lab.pack()).status).toBe('created');
    expect(lab.history()).toEqual([ours, theirs, ours]);
  });

  it('stay latest when they overtook a job that died after its commit', async () => {
    const lab = createLab();
    lab.put({ a: '' });
    await expect(lab.pack({}, { jobId: 'crash', through: diesAfterWrites(3) })).rejects.toThrow('killed');
    publishAsQuilt3(lab, second(lab) + 5, theirs);
    const retried = await lab.pack({}, { jobId: 'crash' });
    expect(lab.history()).toEqual([retried.top_hash, theirs]);
    expect(lab.latest()).toBe(theirs);
  });

  it('stay latest when a second push overwrote the pointer of the one that overtook', async () => {
    const lab = createLab();
    lab.put({ a: '' });
    await expect(lab.pack({}, { jobId: 'crash', through: diesAfterWrites(3) })).rejects.toThrow('killed');
    publishAsQuilt3(lab, second(lab) + 5, theirs);
    lab.store.put(lab.bucket, `${POINTERS}${second(lab) + 5}`, 'e'.repeat(64));
    expect((await lab.pack({}, { jobId: 'crash' })).status).toBe('created');
    expect(lab.latest()).toBe(theirs);
  });

  it('stay latest when they overtake a slow job', async () => {
    const lab = createLab();
    lab.put({ a: 'A' });
    const through = before(writes(`${POINTERS}latest`), () => publishAsQuilt3(lab, second(lab) + 5, theirs));
    const slow = await lab.pack({}, { through });
    expect(lab.history()).toEqual([slow.top_hash, theirs]);
    expect(lab.latest()).toBe(theirs);
  });

  it('do not hold latest back with a push that stopped halfway', async () => {
    const lab = createLab();
    publishAsQuilt3(lab, second(lab) - 5, theirs);
    lab.put({ a: '' });
    await expect(lab.pack({}, { jobId: 'crash', through: diesAfterWrites(3) })).rejects.toThrow('killed');
    lab.store.put(lab.bucket, `${POINTERS}${second(lab) + 5}`, 'e'.repeat(64));
    expect((await lab.pack({}, { jobId: 'crash' })).top_hash).toBe(lab.latest());
  });

  it('can delete a package without its old revisions coming back', async () => {
    const lab = createLab();
    await revise(lab, 'A');
    await lab.store.delete(lab.bucket, lab.store.keys(lab.bucket, POINTERS));
    const fresh = await revise(lab, 'B');
    expect(lab.history()).toEqual([fresh]);
  });
});

describe('the head record', () => {
  it.each([
    ['damaged', '{"format": 1}', 'Delete it'],
    ['newer', '{"format": 2}', 'Upgrade Baler'],
  ])('is refused and left alone when %s', async (_case, text, remedy) => {
    const lab = createLab();
    lab.put({ a: 'A' });
    lab.store.put(lab.bucket, HEAD, text);
    expect((await lab.fail()).error).toEqual({
      code: 'UnreadableRecord',
      message: expect.stringContaining(remedy),
    });
    expect(lab.store.text(lab.bucket, HEAD)).toBe(text);
  });

  it('can be lost without losing a revision', async () => {
    const lab = createLab();
    const earlier = [await revise(lab, 'A'), await revise(lab, 'B')];
    lab.store.remove(lab.bucket, HEAD);
    const next = await revise(lab, 'C');
    expect(lab.history()).toEqual([...earlier, next]);
  });
});

describe('one hash in two locations', () => {
  const pin = (lab: Lab, topHash: string) => lab.entries(topHash)[0].physical_keys[0];
  const copy = { source_prefix: 's3://lab-data/runs/copy/' };

  it("refreshes pins to the newest versions, and keeps another writer's folder metadata", async () => {
    const lab = createLab();
    const topHash = await revise(lab, 'A');
    const key = `.quilt/packages/${topHash}`;
    const directory = '{"logical_key": "d/", "meta": {"n": 1.0}}\n';
    lab.store.put(lab.bucket, key, lab.store.text(lab.bucket, key).replace('\n', `\n${directory}`));
    const { versionId } = lab.store.put(lab.bucket, 'runs/r1/a', 'A');
    expect((await lab.pack()).status).toBe('unchanged');
    expect(pin(lab, topHash)).toBe(`s3://lab-data/runs/r1/a?versionId=${versionId}`);
    expect(lab.store.text(lab.bucket, key)).toContain(directory);
  });

  it('mends a damaged manifest before any pointer names it', async () => {
    const lab = createLab();
    const key = `.quilt/packages/${await revise(lab, 'A')}`;
    const whole = lab.store.text(lab.bucket, key);
    lab.store.put(lab.bucket, key, whole.slice(0, -20));
    const through = before(writes('.quilt/named_packages/'), () => Promise.reject(new Error('killed')));
    await expect(lab.pack({ package_name: 'runs/alias' }, { through })).rejects.toThrow('killed');
    expect(lab.store.text(lab.bucket, key)).toBe(whole);
  });

  it.each(['runs/r1', 'runs/alias'])(
    'keeps the newer pins of %s when a slow job refreshes last',
    async (name) => {
      const lab = createLab();
      const topHash = await revise(lab, 'A');
      lab.put({ a: 'A' });
      let newest = '';
      const through = before(writes('.quilt/packages/'), () => {
        newest = lab.store.put(lab.bucket, 'runs/r1/a', 'A').versionId;
        return lab.pack({ package_name: name });
      });
      await lab.pack({}, { through });
      expect(pin(lab, topHash)).toBe(`s3://lab-data/runs/r1/a?versionId=${newest}`);
    },
  );

  it.each([true, false])(
    'leaves the first package pointing at its own folder, versioned: %s',
    async (versioned) => {
      const lab = createLab({ versioned });
      const topHash = await revise(lab, 'A');
      lab.put({ a: 'A' }, 'runs/copy/');
      expect(warningCodes(await lab.pack(copy))).toContain('SharedManifest');
      expect(lab.latest('runs/copy')).toBe(topHash);
      expect(pin(lab, topHash)).toContain('/runs/r1/a');
    },
  );

  it("takes the manifest over once the first folder's version is gone", async () => {
    const lab = createLab();
    const { versionId } = lab.store.put(lab.bucket, 'runs/r1/a', 'A');
    const { top_hash } = await lab.pack();
    lab.put({ a: 'A' }, 'runs/copy/');
    lab.put({ a: 'B' });
    expect(warningCodes(await lab.pack(copy))).toEqual(['SharedManifest']);
    lab.store.remove(lab.bucket, 'runs/r1/a', versionId);
    expect(warningCodes(await lab.pack(copy))).toEqual(['Repinned']);
    expect(pin(lab, top_hash)).toContain('/runs/copy/a');
  });

  it("takes it over when the first folder's unversioned file was overwritten with the same size", async () => {
    const lab = createLab({ versioned: false });
    const topHash = await revise(lab, 'A');
    lab.put({ a: 'B' });
    lab.put({ a: 'A' }, 'runs/copy/');
    await lab.pack(copy);
    expect(pin(lab, topHash)).toContain('/runs/copy/a');
  });
});

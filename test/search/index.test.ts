import { removePackage, SEARCH_INDEX_PREFIX } from '@baler/registry';
import { findRevisions } from '@baler/registry/search';
import { StoreError } from '@baler/store';
import { describe, expect, it } from 'vitest';
import { MANIFESTS, POINTERS } from '../simulation/oracle/quilt-format.ts';
import { before } from '../support/intercept.ts';
import { createLab, warningCodes } from '../support/lab.ts';
import { refusalOf } from '../support/refusal.ts';
import { dyingAt, index, pushLikeQuilt3, RECORD, search } from './searching.ts';

const EVERYTHING = { allRevisions: true, file: '*' };

function push(lab, run, files = { [`S${run}.bam`]: { sample: `S${run}` } }) {
  return pushLikeQuilt3(lab, `runs/r${run}`, { metadata: { run }, files });
}

function labOf(runs) {
  const lab = createLab();
  return { ...lab, hashes: Array.from({ length: runs }, (_, run) => push(lab, run)) };
}

const indexKeys = (lab) => lab.store.keys(lab.bucket, SEARCH_INDEX_PREFIX);
const readsOf = (calls, prefix) =>
  calls.filter(({ method, key }) => method === 'read' && key.startsWith(prefix));
const namedByRecord = (lab) => {
  const { pointers, segments } = JSON.parse(lab.store.text(lab.bucket, RECORD));
  const files = [...pointers, ...segments.flatMap(({ manifests, entries }) => [manifests, entries])];
  return [RECORD, ...files.map(({ key }) => SEARCH_INDEX_PREFIX + key)].sort();
};

describe('find', () => {
  it('reads no pointer and no manifest that the index has, and never writes', async () => {
    const lab = labOf(20);
    await index(lab);
    const topHash = push(lab, 20);
    const { calls, warnings, found } = await search(lab, EVERYTHING);
    expect(found).toHaveLength(21);
    expect(readsOf(calls, MANIFESTS).map(({ key }) => key)).toEqual([MANIFESTS + topHash]);
    expect(readsOf(calls, POINTERS)).toHaveLength(1);
    expect(new Set(calls.map(({ method }) => method))).toEqual(new Set(['list', 'read']));
    expect(warnings).toEqual([
      { code: 'StaleIndex', message: expect.stringContaining('"baler index s3://lab-data"') },
    ]);
  });

  it('leaves the entries alone unless it is asked about files', async () => {
    const lab = labOf(2);
    await index(lab);
    expect(readsOf((await search(lab, { meta: 'run=1' })).calls, `${SEARCH_INDEX_PREFIX}entries/`)).toEqual(
      [],
    );
  });

  it('answers someone who may not read the index', async () => {
    const lab = labOf(2);
    await index(lab);
    const through = (call, proceed) =>
      call.key.startsWith(SEARCH_INDEX_PREFIX)
        ? Promise.reject(new StoreError('access-denied', lab.bucket, 'Access denied.'))
        : proceed();
    const { names, warnings } = await search(lab, EVERYTHING, through);
    expect(names).toEqual(['runs/r0', 'runs/r1']);
    expect(warnings[0].message).toMatch(/Access denied/);
  });

  it('names a damaged manifest and a damaged pointer, and gives the rest', async () => {
    const lab = labOf(4);
    await index(lab);
    const key = MANIFESTS + lab.hashes[1];
    lab.store.put(lab.bucket, key, lab.store.text(lab.bucket, key).replace('"run":1', '"run":9'));
    lab.store.put(lab.bucket, `${POINTERS}runs/r2/latest`, 'oops');
    const { names, warnings } = await search(lab);
    expect(names).toEqual(['runs/r0', 'runs/r3']);
    expect(warningCodes({ warnings })).toEqual(['UnreadableRevision', 'UnreadableRevision']);
    expect(warnings.map(({ message }) => message).join()).toMatch(
      new RegExp(`runs/r2.*runs/r1.*${lab.hashes[1]}`),
    );
    expect(await index(lab)).toMatchObject({ manifests: 3, unreadable: 2 });
  });

  it('leaves out a revision whose pointer is denied, and stops when it is told to', async () => {
    const lab = labOf(2);
    const through = ({ method, key }, proceed) =>
      method === 'read' && key.includes('runs/r0/')
        ? Promise.reject(new StoreError('access-denied', lab.bucket, 'No.'))
        : proceed();
    expect(await search(lab, {}, through)).toMatchObject({
      names: ['runs/r1'],
      warnings: [{ code: 'UnreadableRevision' }, {}],
    });

    const stopped = new AbortController();
    const matches = findRevisions({ ...lab.engine, signal: stopped.signal }, lab.bucket, {});
    await matches.next();
    stopped.abort();
    await expect(matches.next()).rejects.toThrow(/abort/i);
  });

  it('gives every file of a large package, in order', async () => {
    const lab = createLab({ runRows: 2 });
    const keys = Array.from({ length: 3500 }, (_, at) => `f${10_000 + at}`);
    push(lab, 1, Object.fromEntries(keys.map((key) => [key, undefined])));
    expect((await search(lab, EVERYTHING)).found[0].files).toEqual(keys);
    await index(lab);
    expect((await search(lab, EVERYTHING)).found[0].files).toEqual(keys);
  });
});

describe('index', () => {
  it('reads one manifest for one new revision, and writes nothing when nothing has changed', async () => {
    const lab = labOf(20);
    expect(await index(lab)).toMatchObject({
      status: 'updated',
      manifests: 20,
      entries: 20,
      manifests_read: 20,
    });
    const methods = new Set();
    const through = ({ method }, proceed) => methods.add(method) && proceed();
    expect(await index(lab, { through })).toMatchObject({ status: 'unchanged' });
    expect(methods).toEqual(new Set(['list', 'read']));
    push(lab, 20);
    expect(await index(lab)).toMatchObject({ manifests: 21, manifests_read: 1, pointers_read: 1 });
    expect(await index(lab, { rebuild: true })).toMatchObject({ manifests: 21, manifests_read: 21 });
  });

  it('leaves a bucket with no packages as it is', async () => {
    const lab = labOf(0);
    expect(await index(lab)).toMatchObject({ status: 'unchanged', manifests: 0 });
    expect(lab.store.keys(lab.bucket)).toEqual([]);
  });

  it('keeps few files in use, and deletes the others after an hour', async () => {
    const lab = labOf(0);
    for (let run = 0; run < 10; run += 1) {
      push(lab, run);
      await index(lab);
    }
    expect(namedByRecord(lab)).toHaveLength(4);
    const files = indexKeys(lab);
    lab.clock.advance(3500);
    await index(lab);
    expect(indexKeys(lab)).toEqual(files);
    lab.clock.advance(200);
    await index(lab);
    expect(indexKeys(lab)).toEqual(namedByRecord(lab));
  });

  it("drops a removed package's rows", async () => {
    const lab = labOf(3);
    await index(lab);
    await removePackage(lab.engine, { registry: lab.bucket, name: 'runs/r1' });
    expect((await search(lab, EVERYTHING)).names).toEqual(['runs/r0', 'runs/r2']);
    expect(await index(lab)).toMatchObject({ manifests: 2, entries: 2, manifests_read: 0 });
    const stored = namedByRecord(lab).map((key) => lab.store.text(lab.bucket, key));
    expect(stored.join()).toContain('S2.bam');
    expect(stored.join()).not.toContain('S1.bam');
  });

  it('is right after a crash at any call, and the next update clears up', async () => {
    let crashes = 0;
    for (let ended = false; !ended; crashes += 1) {
      const lab = labOf(3);
      await index(lab);
      push(lab, 3);
      await removePackage(lab.engine, { registry: lab.bucket, name: 'runs/r0' });
      ended = await index(lab, { through: dyingAt(crashes + 1) }).catch(() => false);
      expect((await search(lab, EVERYTHING)).names).toEqual(['runs/r1', 'runs/r2', 'runs/r3']);
      await index(lab);
      lab.clock.advance(3600);
      expect(await index(lab)).toMatchObject({ manifests: 3, entries: 3 });
      expect(indexKeys(lab)).toEqual(namedByRecord(lab));
    }
    expect(crashes).toBeGreaterThan(15);
  });

  it('is right when a rival with newer knowledge gets in before any call', async () => {
    let at = 0;
    for (let met = true; met; at += 1) {
      const lab = labOf(2);
      await index(lab);
      push(lab, 2);
      let calls = 0;
      met = false;
      const rival = () => {
        met = true;
        push(lab, 3);
        return index(lab);
      };
      await index(lab, { through: before(() => calls++ === at, rival) });
      const { found, warnings } = await search(lab, EVERYTHING);
      expect([found.length, warnings]).toEqual([met ? 4 : 3, []]);
    }
    expect(at).toBeGreaterThan(15);
  });

  it('leaves the record of a newer release alone, while find does without it', async () => {
    const lab = labOf(1);
    lab.store.put(lab.bucket, RECORD, '{"format":2}');
    expect((await refusalOf(() => index(lab, { rebuild: true }))).message).toContain('Upgrade Baler');
    expect((await search(lab)).names).toEqual(['runs/r0']);
    expect(indexKeys(lab)).toEqual([RECORD]);
  });
});

import { once } from 'node:events';
import { expect, it } from 'vitest';
import { createLab } from '../../../../test/support/lab.ts';
import { memoryScratch } from '../../../../test/support/memory-scratch.ts';
import { createPacking } from '../packing/packing.ts';
import { parseRequest } from '../request/parse-request.ts';
import { resolveTarget } from '../request/resolve-target.ts';
import { packageInRounds } from './package-folder.ts';

const ROOMY = { bytesToRead: 1e9, filesToRead: 1e9, entries: 1e9, listUntilMs: Number.POSITIVE_INFINITY };

/** Gives the outcome, and how many rows went into sorted runs on the way. */
async function runWithin(lab, limits, fields = {}) {
  const request = parseRequest(JSON.stringify({ source_prefix: 's3://lab-data/runs/r1/', ...fields }));
  const scratch = memoryScratch(100);
  let sortedRows = 0;
  const spill = (blocks) => {
    sortedRows += scratch.runRows;
    return scratch.spill(blocks);
  };
  const engine = { ...lab.engine, openScratch: () => ({ ...scratch, spill }) };
  const packing = createPacking(engine, {
    jobId: 'j',
    request,
    target: await resolveTarget(request, lab.store),
  });
  return { outcome: await packageInRounds(packing, {}, { ...ROOMY, ...limits }), sortedRows };
}

function labOf(files, options) {
  const lab = createLab(options);
  lab.put(Object.fromEntries(Array.from({ length: files }, (_, index) => [`${index}`, 'x'])));
  return lab;
}

it('returns once the folder proves too large, with no revision and its hashes saved', async () => {
  const lab = labOf(10, { pageSize: 2, tuning: { shardConcurrency: 1 } });
  expect((await runWithin(lab, { filesToRead: 5 })).outcome).toEqual({ status: 'too-large', bytes_read: 4 });
  expect(lab.history()).toEqual([]);
  expect((await lab.pack()).bytes_read).toBe(6);
});

it.each(['index', 'previous manifest'])('sorts no more of a long %s than the limit allows', async (known) => {
  const lab = labOf(3000);
  await lab.pack();
  if (known !== 'index')
    await lab.store.delete(lab.bucket, lab.store.keys(lab.bucket, '.quilt/baler/hashes/'));
  expect(await runWithin(lab, { entries: 500 })).toEqual({
    outcome: { status: 'too-large', bytes_read: 0 },
    sortedRows: 500,
  });
  expect((await runWithin(lab, { entries: 3000 })).outcome).toMatchObject({
    status: 'unchanged',
    bytes_read: 0,
  });
});

it('does not wait for the shards in hand', async () => {
  const lab = labOf(2500);
  const read = lab.store.read.bind(lab.store);
  let hanging = 0;
  lab.store.read = async (object, options) => {
    if (!object.key.startsWith('runs/')) return read(object, options);
    hanging += 1;
    options.signal.throwIfAborted();
    await once(options.signal, 'abort');
    throw options.signal.reason;
  };
  expect((await runWithin(lab, { filesToRead: 1500 })).outcome).toEqual({
    status: 'too-large',
    bytes_read: 0,
  });
  expect(hanging).toBeGreaterThan(0);
});

it('does not count the known hashes of files that the request leaves out', async () => {
  const lab = labOf(600);
  await lab.pack();
  expect((await runWithin(lab, { entries: 500 }, { include: ['1'] })).outcome).toMatchObject({
    entries: 1,
    bytes_read: 0,
  });
});

it('stops counting deleted files once the folder has been packaged without them', async () => {
  const lab = labOf(600);
  await lab.pack();
  await lab.store.delete(lab.bucket, lab.store.keys(lab.bucket, 'runs/r1/').slice(1));
  await lab.pack();
  expect((await runWithin(lab, { entries: 500 })).outcome).toMatchObject({
    status: 'unchanged',
    bytes_read: 0,
  });
});

import { hash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { before } from '../support/intercept.ts';
import { createLab, warningCodes } from '../support/lab.ts';
import { crateText } from '../support/sample-crate.ts';

const HEAD = '.quilt/baler/heads/runs/r1.json';
const AUTOMATIC = { automatic: true };

/** One line of each kind that a list of format 1 has. Never change it. */
const LIST = `{"format":1}
{"key":"depth","edit":{"json":"1.0","rankMs":1767225600000}}
{"key":"lane","edit":{"json":"2","from":"request"}}
{"key":"site","edit":{"rankMs":1767225600000}}
{"drop":"scratch/","rankMs":1767225600000}
{"key":"site","folderValue":"${hash('sha256', '"A"', 'base64')}"}
{"key":"lane","sentValue":"${hash('sha256', '2', 'base64')}"}
{"file":{"logicalKey":"README.md","added":{"physicalKey":"s3://lab-data/notes?versionId=v1","size":0,"hash":{"type":"sha2-256-chunked","value":"${hash('sha256', '', 'base64')}"},"isOurHash":true,"meta":"{\\"user_meta\\": {}}","rankMs":1767225600000,"replaces":null}}}
{"file":{"logicalKey":"a","meta":{"json":"{\\"user_meta\\": {\\"sample\\": \\"007\\"}}","rankMs":1767225600000}}}
{"file":{"logicalKey":"theirs","foreign":"sha2-256-chunked x"}}
`;

const headOf = (lab) => JSON.parse(lab.store.text(lab.bucket, HEAD));
const changeHead = (lab, change) =>
  lab.store.put(lab.bucket, HEAD, JSON.stringify({ ...headOf(lab), ...change }));

async function packaged(files = {}, request = {}) {
  const lab = createLab();
  lab.put({ a: 'a', 'scratch/1': 'one', ...files });
  await lab.pack(request);
  return lab;
}

/** As commit 02da25d would: it knows no edits, and carries the head's note of them forward unread. */
async function asOlderRelease(lab, write) {
  const { edits } = headOf(lab);
  await write();
  changeHead(lab, { edits });
}

it('opens a list of edits of format 1', async () => {
  const lab = await packaged();
  const list = hash('sha256', LIST);
  lab.store.put(lab.bucket, `.quilt/baler/edits/${list}`, LIST);
  changeHead(lab, { edits: { top_hash: lab.latest(), source: 's3://lab-data/runs/r1/', list } });

  const { top_hash, warnings } = await lab.pack({ ...AUTOMATIC, metadata: { site: 'A' } });

  expect(lab.store.text(lab.bucket, `.quilt/packages/${top_hash}`)).toContain(
    '"user_meta": {"depth": 1.0, "lane": 2}',
  );
  expect(lab.entries(top_hash)).toMatchObject([
    {
      logical_key: 'README.md',
      physical_keys: ['s3://lab-data/notes?versionId=v1'],
      meta: { user_meta: {} },
    },
    { logical_key: 'a', meta: { user_meta: { sample: '007' } } },
  ]);
  expect(warnings).toMatchObject([{ code: 'EditsDropped', message: expect.stringContaining('"theirs"') }]);
});

describe('beside a release that keeps no edits', () => {
  it('keeps the metadata of its package, and generates its crate afresh', async () => {
    const request = { crate: { summary: true, create: {} } };
    const lab = await packaged({}, { ...request, metadata: { project: 'LIVER' } });
    changeHead(lab, { edits: undefined });
    lab.put({ late: 'late' });
    expect(warningCodes(await lab.pack({ ...AUTOMATIC, ...request }))).toEqual([]);
    const crate = lab.entries(lab.latest()).find(({ logical_key }) => logical_key.endsWith('.json'));
    expect(lab.store.text(lab.bucket, new URL(crate.physical_keys[0]).pathname.slice(1))).toContain('"late"');
    expect(lab.metadata().project).toBe('LIVER');
  });

  it('keeps a crate that it edited', async () => {
    const lab = await packaged({ 'ro-crate-metadata.json': crateText() });
    lab.store.put(lab.bucket, '.quilt/baler/crates/files/edited.json', crateText([], { name: 'Heart' }));
    await lab.edit(
      { add: { 'ro-crate-metadata.json': 's3://lab-data/.quilt/baler/crates/files/edited.json' } },
      {},
      { jobId: 'edit-1' },
    );
    changeHead(lab, { edits: undefined });
    await lab.pack({ ...AUTOMATIC, crate: { summary: true } });
    expect(lab.metadata().ro_crate.name).toBe('Heart');
  });

  it('brings back the edits that its job erased', async () => {
    const request = { metadata: { project: 'UNKNOWN' } };
    const lab = await packaged({}, { ...AUTOMATIC, ...request });
    const { top_hash } = await lab.edit({ set: { project: 'LIVER' }, drop: ['scratch/'] });
    await asOlderRelease(lab, () => lab.pack(request));
    expect(await lab.pack({ ...AUTOMATIC, ...request })).toMatchObject({ top_hash, warnings: [] });
  });

  it('gives a superseded job its pointer, after that release has published only the one that restores', async () => {
    const lab = await packaged({}, { commit_message: 'Approved' });
    const slow = { jobId: 'slow', rankMs: lab.clock.nowMs() - 2000 };
    const through = before(
      ({ method, key }) => method === 'write' && key.includes('named_packages'),
      () => Promise.reject(new Error('Killed')),
    );
    await expect(lab.run({}, { ...slow, through })).rejects.toThrow('Killed');
    const [restoring] = headOf(lab).revisions;
    lab.store.put(lab.bucket, `.quilt/named_packages/runs/r1/${restoring.second}`, restoring.top_hash);
    changeHead(lab, { published: true });

    const { top_hash } = await lab.pack({}, slow);

    expect(lab.history()).toEqual([lab.latest(), top_hash, lab.latest()]);
    expect(headOf(lab).superseded).toBeUndefined();
  });
});

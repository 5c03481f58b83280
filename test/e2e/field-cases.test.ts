import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { afterAll, expect, it } from 'vitest';
import { runCli, startLocal } from '../support/cli.ts';
import { CRATE, crateText } from '../support/sample-crate.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { bucketAt } from './bucket.ts';

const local = await startLocal();
afterAll(() => local.stop());
const lab = bucketAt(local.endpoint, local.bucket);
const baler = (...args) => runCli(args, { env: { ...local.env, BALER_REGISTRY: local.bucket } });

it('reads a package with NaN in its metadata, as quilt3 once wrote, and keeps --json valid', async () => {
  // quilt3 gave this manifest this top hash.
  const topHash = 'ef559c08fd6ee1375628efb107f9eecbb29953ce213560fd135fa46289ebe287';
  await lab.put('.quilt/', {
    [`packages/${topHash}`]: '{"version": "v0", "message": null, "user_meta": {"od": NaN}}\n',
    'named_packages/old/plate/latest': topHash,
    'named_packages/old/plate/1700000000': topHash,
  });
  const [text, json, found, compared, verified] = await Promise.all([
    baler('show', 'old/plate'),
    baler('show', 'old/plate', '--json'),
    baler('find', '--meta', 'od=NaN', '--json'),
    baler('find', '--meta', 'od>=1', '--json'),
    baler('verify', 'old/plate', '--json'),
  ]);
  expect(text.stdout).toContain('{"od": NaN}');
  expect(json.json().metadata).toEqual({ od: null });
  expect(found.json()).toMatchObject([{ top_hash: topHash }]);
  expect(compared.json()).toEqual([]);
  expect(verified.json().ok).toBe(true);
});

it("ignores nf-quilt's parameters in a URI, and says so once", async () => {
  await lab.put('runs/uri/', { a: '1' });
  await baler('pack', `s3://${local.bucket}/runs/uri`);
  const uri = `quilt+s3://${local.bucket}#package=runs/uri&workflow=alpha&force=true`;
  const [shown, logged] = await Promise.all([baler('show', uri, '--json'), baler('log', uri)]);
  expect(shown.json().warnings).toMatchObject([{ code: 'UnknownParameter' }]);
  for (const { code, stderr } of [shown, logged])
    expect([code, stderr.match(/"workflow", "force"/g)?.length]).toEqual([0, 1]);
});

it('names a file that the crate does not list, in a job and in validate', async () => {
  await lab.put('runs/late/', {
    [CRATE]: crateText(['a.csv']),
    'a.csv': '1',
    'late.csv': '2',
    '.DS_Store': '',
  });
  const folder = `s3://${local.bucket}/runs/late`;
  const [job, checked] = await Promise.all([
    baler('pack', folder, '--crate-validate', 'reject', '--json'),
    baler('crate', 'validate', folder, '--json'),
  ]);
  const message = expect.stringContaining('does not list "late.csv". ');
  expect(job.json()).toMatchObject({ status: 'created', warnings: [{ code: 'UnlistedFiles', message }] });
  expect(checked.json()).toMatchObject({ valid: true, findings: [{ rule: 'UnlistedFiles', message }] });
});

it.each([
  ['plate.eln', 'plate/'],
  ['plate.crate.zip', ''],
])('reads the crate in %s, and never rewrites it', async (name, top) => {
  const path = join(await temporaryDir(), name);
  const zip = zipSync({
    [top + CRATE]: Buffer.from(crateText(['a.csv', 'gone.csv'])),
    [`${top}a.csv`]: Buffer.from('1'),
  });
  await writeFile(path, zip);
  const [checked, edited] = await Promise.all([
    baler('crate', 'validate', path, '--json'),
    baler('crate', 'set', path, './', 'name=Other'),
  ]);
  expect(checked.json().findings).toMatchObject([{ rule: 'B14', entity: 'gone.csv' }]);
  expect(edited).toMatchObject({ code: 1, stderr: expect.stringContaining('Unzip it') });
  expect((await readFile(path)).equals(zip)).toBe(true);
});

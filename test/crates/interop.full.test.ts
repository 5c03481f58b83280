import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { manifestKey } from '@baler/manifest';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { type Interop, startInterop } from '../interop/fixture.ts';
import { runCli } from '../support/cli.ts';
import { findProgram } from '../support/programs.ts';
import { CRATE, crateText } from '../support/sample-crate.ts';

const FILES = new Map([
  ['a b.vcf', Buffer.from('calls')],
  ['qc/é.txt', Buffer.from('quality')],
]);
const OPEN_CRATE = `
import json, sys
from rocrate.rocrate import ROCrate
crate = ROCrate(sys.argv[1])
print(json.dumps({"name": crate.name, "ids": sorted(entity.id for entity in crate.data_entities)}))`;

let interop: Interop;
beforeAll(async () => {
  interop = await startInterop(['versioned', 'plain']);
});
afterAll(() => interop?.stop());

async function baler(...args) {
  const { endpoint, credentials } = interop.minio;
  const env = {
    AWS_ENDPOINT_URL: endpoint,
    AWS_ACCESS_KEY_ID: credentials.accessKeyId,
    AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
    AWS_REGION: 'us-east-1',
    AWS_EC2_METADATA_DISABLED: 'true',
  };
  const run = await runCli([...args, '--json'], { env });
  expect(run.code, run.stderr).toBe(0);
  return run.json();
}

/** Installs and verifies the latest revision with quilt3, and gives what ro-crate-py finds in it. */
async function openElsewhere(target, topHash) {
  expect((await interop.quilt3.browse(target)).topHash).toBe(topHash);
  const folder = await interop.quilt3.install(target);
  expect(await interop.quilt3.verify(target, folder)).toBe(true);
  const python = join(dirname(findProgram('quilt3')), 'python');
  return JSON.parse(execFileSync(python, ['-c', OPEN_CRATE, folder], { encoding: 'utf8' }));
}

it.each(['versioned', 'plain'])('generates and then edits a crate in the bucket %s', async (registry) => {
  const target = { registry, name: 'runs/r1' };
  const pack = ['pack', `s3://${registry}/runs/r1`, '--crate-summary', '--crate-license', 'CC0-1.0'];
  await interop.upload(registry, 'runs/r1/', FILES);
  const first = await baler(...pack);
  await interop.upload(registry, 'runs/r1/', FILES);
  expect(await baler(...pack)).toMatchObject({ status: 'unchanged' });
  const ids = ['a%20b.vcf', 'qc/é.txt'];
  expect(await openElsewhere(target, first.top_hash)).toEqual({ name: 'runs/r1', ids });

  const edited = await baler('crate', 'set', first.uri, './', 'name=Liver');
  expect(await openElsewhere(target, edited.top_hash)).toEqual({ name: 'Liver', ids });
});

it("edits quilt3's package, keeping the metadata of its files and folders", async () => {
  const target = { registry: 'versioned', name: 'theirs/r2' };
  await interop.upload('versioned', 'r2/', new Map([...FILES, [CRATE, Buffer.from(crateText())]]));
  const pathMetadataJson = ['qc', 'a b.vcf', CRATE].map((path) => [path, '{"depth": 30.0}']);
  await interop.quilt3.build({ ...target, source: 's3://versioned/r2/', pathMetadataJson });

  const edited = await baler('crate', 'add', 'quilt+s3://versioned#package=theirs/r2', 'dataset', 'qc');
  expect(await openElsewhere(target, edited.top_hash)).toEqual({ name: 'Liver', ids: ['qc/'] });
  const manifest = await interop.download('versioned', manifestKey(edited.top_hash));
  expect(manifest.toString().match(/"depth": 30\.0/g)).toHaveLength(3);
});

it('loses none of several edits made to one folder at once', async () => {
  await interop.upload('versioned', 'r3/', new Map([[CRATE, Buffer.from(crateText())]]));
  const names = ['A', 'B', 'C', 'D'];
  await Promise.all(names.map((name) => baler('crate', 'add', 's3://versioned/r3', 'person', name)));
  const { people } = await baler('crate', 'show', 's3://versioned/r3');
  expect(people.map(({ name }) => name).sort()).toEqual(names);
});

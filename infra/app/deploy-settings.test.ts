import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { docPage, firstBlock } from '../../test/support/doc-pages.ts';
import { temporaryDir } from '../../test/support/temporary-dir.ts';
import { readDeploySettings } from './deploy-settings.ts';

async function read(content: string | Uint8Array, env = {}) {
  const path = join(await temporaryDir(), 'settings.json');
  writeFileSync(path, content);
  return readDeploySettings({ BALER_DEPLOY_SETTINGS: path, ...env });
}

describe('deployment settings', () => {
  it('name no bucket at first', async () => {
    expect(await read('{}')).toEqual({ stackName: 'Baler', settings: undefined });
  });

  it('take buckets from BALER_BUCKETS, and leave both sources off', async () => {
    const { settings } = await read('{}', { BALER_BUCKETS: ' lab-data, s3://results/ ,' });
    expect(settings?.buckets.map(({ name }) => name)).toEqual(['lab-data', 'results']);
    expect(settings?.sources).toEqual({});
  });

  it('are the same in a file as people save it', async () => {
    const clean = await read('{"stackName": "Lab", "buckets": ["lab-data"], "memoryMiB": 3008}');
    const saved =
      '\uFEFF{\r\n// ours\r\n"stackName": "Lab", "buckets": ["lab-data",], "memoryMiB": 3008,\r\n}\r\n';
    expect(clean).toMatchObject({ stackName: 'Lab', settings: { memoryMiB: 3008 } });
    expect(await read(saved)).toEqual(clean);
    expect(await read(Buffer.from(saved, 'utf16le'))).toEqual(clean);
  });

  it("accept the documentation's example, and have no option that it leaves out", async () => {
    const page = docPage('deployment');
    const { settings = {} } = await read(firstBlock('deployment', 'json'));
    expect(settings).toHaveProperty('buckets');
    expect(Object.keys(settings).filter((option) => !page.includes(`\`${option}\``))).toEqual([]);
  });

  it.each([
    [{ buckets: [] }, 'Name at least one bucket that can hold packages'],
    [{ buckets: [{ name: 'a-b', readOnly: true }] }, 'Name at least one bucket that can hold packages'],
    [{ buckets: ['lab-*'] }, '"lab-*" is not a bucket name'],
    [{ buckets: ['s3://lab-data/runs/'] }, 'is not a bucket name'],
    [{ buckets: ['fast--use1-az4--x-s3'] }, 'is a directory bucket'],
    [{ buckets: ['lab-data', 's3://lab-data'] }, '"lab-data" is listed twice'],
    [{ buckets: [{ name: 'lab-data', readonly: true }] }, 'Did you mean "readOnly"?'],
    [{ bucket: ['lab-data'] }, 'Did you mean "buckets"?'],
    [{ buckets: ['lab-data'], kmsKeyArns: ['alias/lab'] }, '"alias/lab" is not a key ARN'],
    [{ buckets: ['lab-data'], logRetentionDays: 45 }, 'logRetentionDays'],
    [{ buckets: ['lab-data'], sources: { omics: { defaults: { regisrty: 'x' } } } }, 'registry'],
    [{ buckets: ['lab-data'], sources: { rocrate: {} } }, 'Did you mean "ro-crate"?'],
    [{ buckets: ['lab-data'], sources: { omics: { settleSeconds: 5 } } }, 'Did you mean "settle_seconds"?'],
    [
      { buckets: ['lab-data'], watches: [{ prefix: 's3://lab-data/a/', quiet: 5 }] },
      'Did you mean "quiet_seconds"?',
    ],
    [{ stackName: 'my stack' }, 'stackName'],
    [[], 'expected object'],
  ])('refuse %j', async (content, reason) => {
    await expect(read(JSON.stringify(content))).rejects.toThrow(reason);
  });

  it('refuse a default registry that the stack cannot write to', async () => {
    const withRegistries = (omics: string, watch: string) =>
      read(
        JSON.stringify({
          buckets: ['lab-data', { name: 'partner', readOnly: true }],
          sources: { omics: { defaults: { registry: omics } } },
          watches: [{ prefix: 's3://partner/runs/', defaults: { registry: watch } }],
        }),
      );
    await expect(withRegistries('elsewhere', 's3://partner/')).rejects.toThrow(
      /source "omics" has the registry "elsewhere".*\nThe watch on "s3:\/\/partner\/runs\/" has the registry/,
    );
    expect((await withRegistries('lab-data', 's3://lab-data/')).settings?.watches).toHaveLength(1);
  });

  it('refuse buckets named in two places, a broken file and a missing one', async () => {
    await expect(read('{"buckets": ["a-b"]}', { BALER_BUCKETS: 'c-d' })).rejects.toThrow(
      /Both BALER_BUCKETS and/,
    );
    await expect(read('{"buckets": [}')).rejects.toThrow(/settings\.json cannot be read as JSON/);
    expect(() => readDeploySettings({ BALER_DEPLOY_SETTINGS: 'no-such.json' })).toThrow(
      /no-such\.json, which does not exist/,
    );
  });
});

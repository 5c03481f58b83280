import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import { parsePhysicalKey } from '@baler/manifest';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { runCli } from '../support/cli.ts';
import { LARGE, vectorBytes } from '../support/packaged.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { type Interop, startInterop } from './fixture.ts';

let interop: Interop;
beforeAll(async () => {
  interop = await startInterop(['versioned', 'plain']);
});
afterAll(() => interop?.stop());

async function baler(...args) {
  const run = await runCli([...args, '--json'], { env: interop.minio.env });
  return { code: run.code, value: run.json() };
}

const FILES = new Map([
  ['S1/x', Buffer.from('old')],
  ['S1.bam', vectorBytes(LARGE)],
  ['empty', Buffer.alloc(0)],
  ['run 1+2/50% \u00e9#?.txt', Buffer.from('odd')],
]);

describe.each(['versioned', 'plain'])('packages that quilt3 wrote in a %s bucket', (registry) => {
  const target = { registry, name: 'by/quilt3' };
  const latest = `quilt+s3://${registry}#package=by/quilt3`;
  let old: string;

  beforeAll(async () => {
    const build = (message) =>
      interop.quilt3.build({
        ...target,
        source: `s3://${registry}/r1/`,
        message,
        pathMetadataJson: [
          ['S1', '{"d": 1}'],
          ['empty', '{"f": 1.5}'],
        ],
      });
    await interop.upload(registry, 'r1/', FILES);
    old = `${latest}@${(await build('first')).slice(0, 8)}`;
    // quilt3 would give two revisions of one second the same pointer.
    const second = Math.floor(Date.now() / 1000);
    await vi.waitUntil(() => Math.floor(Date.now() / 1000) > second, { timeout: 5000 });
    await interop.upload(registry, 'r1/', new Map([['S1/x', Buffer.from('new')]]));
    await build('second');
  });

  it('are listed as quilt3 lists them', async () => {
    const { topHash, entries } = await interop.quilt3.browse(target);
    expect((await baler('ls', `s3://${registry}`)).value).toMatchObject([
      { name: target.name, top_hash: topHash, revisions: 2 },
    ]);
    const listed = (await baler('ls', latest)).value;
    expect(listed).toMatchObject(
      entries.map(({ logicalKey, physicalKey, size, hash }) => ({
        logical_key: logicalKey,
        physical_key: physicalKey,
        size,
        hash,
      })),
    );
    expect(listed[2].meta).toEqual({ user_meta: { f: 1.5 } });
    const log = (await baler('log', latest)).value;
    expect({
      ...Object.fromEntries(log.map(({ tag, top_hash }) => [tag, top_hash])),
      latest: topHash,
    }).toEqual(await interop.quilt3.listRevisions(target));
    expect((await baler('diff', old, latest)).value).toMatchObject({
      added: [],
      removed: [],
      changed: ['S1/x'],
    });
  });

  it('verify, and install as a copy that quilt3 accepts', async () => {
    const dir = await temporaryDir();
    expect(await baler('verify', latest)).toMatchObject({
      code: 0,
      value: { ok: true, extra: [], warnings: [] },
    });
    expect(await baler('install', latest, dir)).toMatchObject({ code: 0 });
    expect(await interop.quilt3.verify(target, dir)).toBe(true);
    expect(await baler('verify', latest, '--dir', await interop.quilt3.install(target))).toMatchObject({
      code: 0,
    });
  });

  it('keep an overwritten file only while its version lasts', async () => {
    if (registry === 'versioned') {
      expect(await baler('install', old, await temporaryDir())).toMatchObject({ code: 0 });
      const { key, versionId } = parsePhysicalKey((await baler('ls', old)).value[0].physical_key);
      await interop.upload(registry, '', new Map([[key, Buffer.from('old')]]));
      await interop.minio.client.send(
        new DeleteObjectCommand({ Bucket: registry, Key: key, VersionId: versionId }),
      );
    }
    const kind = registry === 'versioned' ? 'missing' : 'changed';
    expect(await baler('verify', old)).toMatchObject({ code: 1, value: { [kind]: ['S1/x'] } });
    expect(await baler('install', old, await temporaryDir())).toMatchObject({
      code: 1,
      value: { problems: [{ logical_key: 'S1/x', kind }] },
    });
    expect(await baler('audit', `s3://${registry}`)).toMatchObject(
      registry === 'versioned'
        ? { code: 1, value: [{ ok: true }, { missing: ['S1/x'] }] }
        : { code: 0, value: [{ rewritten: [] }, { rewritten: ['S1/x'] }] },
    );
  });
});

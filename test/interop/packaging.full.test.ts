import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseRequest } from '@baler/pack';
import { diskScratch, systemClock } from '@baler/store';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createS3Store, type S3Store } from '../../packages/aws/src/s3/s3-store.ts';
import { packageFolder } from '../../packages/pack/src/rounds/package-folder.ts';
import { type Interop, startInterop } from './fixture.ts';
import { awkwardText, CHUNK_BYTES, metadataJson, randomFolder, SEED, sample } from './random-input.ts';

let interop: Interop;
let store: S3Store;
beforeAll(async () => {
  interop = await startInterop(['versioned', 'plain', 'versioned-registry', 'plain-registry', 'reference']);
  store = createS3Store({
    endpoint: interop.minio.endpoint,
    credentials: interop.minio.credentials,
    region: 'us-east-1',
  });
});
afterAll(async () => {
  store?.close();
  await interop?.stop();
});

/** Metadata goes in as text, since JSON.stringify would respell its numbers. */
async function pack(fields, metadata = 'null') {
  const request = parseRequest(`{"metadata": ${metadata}, ${JSON.stringify(fields).slice(1)}`);
  const engine = { store, clock: systemClock, openScratch: diskScratch };
  const result = await packageFolder(request, engine, { jobId: randomUUID(), rankMs: Date.now() });
  expect(result, JSON.stringify(result)).toMatchObject({ status: 'created' });
  return result;
}

async function expectInstalls(target, files) {
  const folder = await interop.quilt3.install(target);
  for (const [key, content] of files)
    expect(content.equals(await readFile(join(folder, key))), key).toBe(true);
  return folder;
}

const places = [
  { bucket: 'versioned', registry: 'versioned' },
  { bucket: 'plain', registry: 'plain' },
  { bucket: 'versioned', registry: 'plain-registry' },
  { bucket: 'plain', registry: 'versioned-registry' },
];
const edgeSizes = [
  [CHUNK_BYTES - 1, CHUNK_BYTES],
  [CHUNK_BYTES + 1],
  [2 * CHUNK_BYTES],
  [2 * CHUNK_BYTES + 1],
];
const rounds = Array.from({ length: 8 }, (_, round) => ({ round, ...places[round % places.length] }));

describe(`what Baler writes (seed ${SEED})`, () => {
  it.each(rounds)(
    'is what quilt3 builds, and installs: folder $round, $bucket to $registry',
    async ({ round, bucket, registry }) => {
      const { quilt3 } = interop;
      const files = randomFolder(100 + round, edgeSizes[round]);
      const source = `s3://${bucket}/runs/r${round}/`;
      const target = { registry, name: `runs/r${round}` };
      const metadata = round === 0 ? undefined : sample(metadataJson, 1, 100 + round)[0];
      const message = round < 2 ? undefined : sample(awkwardText, 1, 100 + round)[0];
      await interop.upload(bucket, `runs/r${round}/`, files);

      const result = await pack({ source_prefix: source, registry, commit_message: message }, metadata);

      const reference = { registry: 'reference', name: target.name };
      expect(result.top_hash).toBe(
        await quilt3.build({ ...reference, source, metadataJson: metadata, message }),
      );
      expect(await quilt3.browse(target)).toEqual(await quilt3.browse(reference));
      expect(await quilt3.listPackages(registry)).toContain(target.name);
      expect(Object.values(await quilt3.listRevisions(target))).toEqual([result.top_hash, result.top_hash]);
      expect(await quilt3.verify(target, await expectInstalls(target, files))).toBe(true);
    },
  );

  it('installs the bytes that were packaged after the source is overwritten', async () => {
    const target = { registry: 'versioned', name: 'pinned/run' };
    const files = new Map([['a.txt', Buffer.from('first')]]);
    await interop.upload('versioned', 'pinned/run/', files);
    await pack({ source_prefix: 's3://versioned/pinned/run/' });

    await interop.upload('versioned', 'pinned/run/', new Map([['a.txt', Buffer.from('later')]]));

    expect(await interop.quilt3.verify(target, await expectInstalls(target, files))).toBe(true);
    expect(await interop.quilt3.verify(target, 's3://versioned/pinned/run/')).toBe(false);
  });

  it.each(['versioned', 'plain'])('browses and installs with CRC64NVME checksums: %s', async (registry) => {
    const target = { registry, name: 'crc/run' };
    const files = randomFolder(200, [CHUNK_BYTES + 1]).set('check.txt', Buffer.from('123456789'));
    await interop.upload(registry, 'crc/run/', files);

    const result = await pack({ source_prefix: `s3://${registry}/crc/run/`, checksum: 'CRC64NVME' });

    const { topHash, entries } = await interop.quilt3.browse(target);
    expect(topHash).toBe(result.top_hash);
    expect(entries.map((entry) => entry.hash.type)).toEqual(Array(files.size).fill('CRC64NVME'));
    expect(entries.find((entry) => entry.logicalKey === 'check.txt').hash.value).toBe('rosUhgp5mIg=');
    await expectInstalls(target, files);
  });
});

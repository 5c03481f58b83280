import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { S3 } from '@aws-sdk/client-s3';
import { unzipSync } from 'fflate';
import { expect } from 'vitest';
import { temporaryDir } from '../support/temporary-dir.ts';

/**
 * A `--data` directory as commit 02da25d left it when it was killed. Never change it. It has two revisions of
 * `runs/r1`, an unfinished upload, and a watch that has packaged `sequencer/done` and not yet `sequencer/missed`.
 */
export const FILES = await unzipped('local-data-1');

/**
 * One of format 2, also killed. Never change it. `runs/r1` has a tagged revision, an overwrite and an edit, and a
 * HealthOmics job is settling.
 */
export const FORMAT_2_FILES = await unzipped('local-data-2');

async function unzipped(name: string) {
  return unzipSync(await readFile(new URL(`./fixtures/${name}.zip`, import.meta.url)));
}

export async function restoreLocalData(files = FILES): Promise<string> {
  const dataDir = await temporaryDir();
  for (const [path, bytes] of Object.entries(files)) {
    await mkdir(join(dataDir, dirname(`${path}x`)), { recursive: true });
    if (!path.endsWith('/')) await writeFile(join(dataDir, path), bytes);
  }
  return dataDir;
}

export const OBJECTS = Object.keys(FILES).flatMap((name) => {
  const [, path, Bucket] = /^(buckets\/([^/]+)\/objects\/\w+)\.meta\.json$/.exec(name) ?? [];
  return path
    ? [{ path, Bucket, bytes: FILES[`${path}.data`], ...JSON.parse(`${Buffer.from(FILES[name])}`) }]
    : [];
});

export function clientOf(emulator): S3 {
  return new S3({ ...emulator.clientConfig, forcePathStyle: true });
}

export async function expectObjects(s3: S3, objects = OBJECTS): Promise<void> {
  for (const { Bucket, key: Key, bytes, ...was } of objects) {
    const { Body, ...now } = await s3.getObject({ Bucket, Key, ChecksumMode: 'ENABLED' });
    expect(Buffer.from(await Body.transformToByteArray()).equals(bytes), Key).toBe(true);
    expect(now).toMatchObject({
      ETag: was.etag,
      ContentType: was.contentType,
      LastModified: new Date(was.lastModified.replace(/\.\d+/, '')),
      Metadata: was.metadata,
      ...(was.cacheControl && { CacheControl: was.cacheControl }),
      [`Checksum${was.checksumAlgorithm}`]: was.checksumValue,
    });
  }
}

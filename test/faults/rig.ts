import { createHash } from 'node:crypto';
import { GetObjectCommand, PutObjectCommand, paginateListObjectsV2, type S3Client } from '@aws-sdk/client-s3';
import { forEachConcurrently } from '@baler/store';
import { expect } from 'vitest';
import { MANIFESTS, POINTERS, parseManifest, pinOf, topHashOf } from '../simulation/oracle/quilt-format.ts';
import { type Running, startCli } from '../support/cli.ts';
import type { Minio } from '../support/minio.ts';
import { type Fault, startProxy } from './faulty-proxy.ts';

export const FOLDER = 'runs/r1/';
export const CHUNK_BYTES = 8 * 1024 ** 2;
const UPLOADS_AT_ONCE = 16;

export type Files = Readonly<Record<string, string | Buffer>>;

/** A bucket as a plain client sees it, past any proxy and with none of Baler's code. */
export function plainBucket(client: S3Client, Bucket: string) {
  async function read(Key: string, VersionId?: string): Promise<Buffer> {
    const { Body } = await client.send(new GetObjectCommand({ Bucket, Key, VersionId }));
    return Buffer.from((await Body?.transformToByteArray()) ?? []);
  }

  async function keys(Prefix: string): Promise<string[]> {
    const found: string[] = [];
    for await (const page of paginateListObjectsV2({ client }, { Bucket, Prefix })) {
      found.push(...(page.Contents ?? []).map(({ Key = '' }) => Key));
    }
    return found;
  }

  const put = (files: Files, prefix = FOLDER) =>
    forEachConcurrently(Object.entries(files), UPLOADS_AT_ONCE, async ([key, content]) => {
      await client.send(new PutObjectCommand({ Bucket, Key: prefix + key, Body: Buffer.from(content) }));
    });

  /** The package has one pointer beside `latest`, and both name a manifest that hashes to its name. */
  async function onlyRevision(name = 'runs/r1') {
    const pointers = await keys(`${POINTERS}${name}/`);
    expect(pointers).toEqual([expect.stringMatching(/\/\d+$/), `${POINTERS}${name}/latest`]);
    const [topHash, latest] = await Promise.all(pointers.map(async (key) => `${await read(key)}`));
    const { header, entries } = parseManifest(`${await read(MANIFESTS + topHash)}`);
    expect([latest, topHashOf(header, entries)]).toEqual([topHash, topHash]);
    return { topHash, entries };
  }

  /** Also that it holds exactly these files, and that the bytes which it pins have its hashes. */
  async function expectPackage(files: Files, name?: string): Promise<string | undefined> {
    const { topHash, entries } = await onlyRevision(name);
    const wanted = Object.entries(files).map(([key, content]) => [key, chunkedHash(Buffer.from(content))]);
    expect(entries.map((entry) => [entry.logical_key, entry.hash.value]).sort()).toEqual(wanted.sort());
    for (const entry of entries) {
      const { key, versionId } = pinOf(entry);
      const bytes = await read(key, versionId === 'null' ? undefined : versionId);
      expect([bytes.length, chunkedHash(bytes)]).toEqual([entry.size, entry.hash.value]);
    }
    return topHash;
  }

  return { name: Bucket, read, keys, put, onlyRevision, expectPackage };
}

function chunkedHash(bytes: Buffer): string {
  const whole = createHash('sha256');
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    const chunk = bytes.subarray(start, start + CHUNK_BYTES);
    whole.update(createHash('sha256').update(chunk).digest());
  }
  return whole.digest('base64');
}

let buckets = 0;

export async function bucketWith(minio: Minio, files: Files, versioned = true) {
  const bucket = plainBucket(minio.client, `faults-${++buckets}`);
  await minio.createBucket(bucket.name, { versioned });
  await bucket.put(files);
  return bucket;
}

/** Runs the built `baler pack` through a proxy. `faultOf` gets a way to kill it. */
export async function packThrough(
  minio: Minio,
  bucket: string,
  faultOf: (kill: () => Promise<unknown>) => Fault,
) {
  let running: Running | undefined;
  const proxy = await startProxy(
    minio.endpoint,
    faultOf(async () => running?.stop('SIGKILL')),
  );
  const env = { ...minio.env, AWS_ENDPOINT_URL: proxy.endpoint, AWS_ENDPOINT_URL_S3: proxy.endpoint };
  running = startCli(['pack', `s3://${bucket}/${FOLDER}`, '--json'], { env });
  return running.finished.finally(proxy.stop);
}

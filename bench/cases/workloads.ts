import { randomBytes } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { PutBucketPolicyCommand, PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import pMap from 'p-map';
import { against, type BenchCase, type Figure, note, sameTopHash } from '../case.ts';
import { METADATA, PACKAGE_NAME, PREFIX } from '../rig/generated.ts';
import { type PackRun, pack } from '../rig/pack.ts';
import type { Rig } from '../rig/rig.ts';
import { cpu, type NodeRun, type Run, runQuilt3, time } from '../rig/run.ts';

export interface Workload {
  readonly name: string;
  readonly summary: string;
  readonly sizes: readonly number[];
}

const KIB = 1024;
const MIB = 1024 * KIB;
const FOLDERS = 125;
const UPLOADS_IN_FLIGHT = 16;
const MAX_TIMES_OTHER_BUILD = 1.25;

/** `count` sizes, evenly spaced above `from` and up to `to`. */
function spread(count: number, from: number, to = from): number[] {
  return Array.from({ length: count }, (_, index) => Math.round(from + ((to - from) * (index + 1)) / count));
}

export const EVERYDAY: Workload = {
  name: 'everyday',
  summary: 'the 942 files of an nf-core rnaseq run, with the 19 largest at 24 MiB',
  sizes: [
    ...spread(211, 0, KIB),
    ...spread(296, KIB, 16 * KIB),
    ...spread(194, 16 * KIB, 128 * KIB),
    ...spread(217, 128 * KIB, MIB),
    ...spread(5, MIB, 4 * MIB),
    ...spread(19, 24 * MIB),
  ],
};

export const WIDE: Workload = {
  name: 'wide',
  summary: '5,000 files of 4 KiB',
  sizes: spread(5000, 4 * KIB),
};

export const LARGE: Workload = {
  name: 'large',
  summary: '2 files of 768 MiB',
  sizes: spread(2, 768 * MIB),
};

function keyOf(index: number): string {
  return `step-${index % FOLDERS}/file-${index}.dat`;
}

/** Writes one file for each item, under the key that `upload` would give it. */
export async function writeDirectory<Item>(
  directory: string,
  items: Iterable<Item>,
  contentOf: (item: Item) => Buffer,
): Promise<void> {
  for (const [index, item] of [...items].entries()) {
    const path = join(directory, keyOf(index));
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, contentOf(item));
  }
}

export function compared(workload: Workload): BenchCase {
  const run = async (rig: Rig): Promise<Figure[]> => {
    const bucket = await rig.newBucket();
    await upload(rig, bucket, workload.sizes);
    const registry = await rig.newBucket();
    // This also brings the files into the page cache, so that no side pays for being first.
    await pack(rig, rig.proxy.endpoint, bucket, registry);
    return [...(await sideBySide(rig, bucket)), ...(await repeats(rig, bucket, registry, workload))];
  };
  return { name: workload.name, summary: workload.summary, limitMinutes: 15, run };
}

/** The floor does not sign its requests. */
export async function publicBucket(rig: Rig): Promise<string> {
  const bucket = await rig.newBucket();
  const Resource = [`arn:aws:s3:::${bucket}`, `arn:aws:s3:::${bucket}/*`];
  const Statement = [
    { Effect: 'Allow', Principal: '*', Action: ['s3:GetObject', 's3:ListBucket'], Resource },
  ];
  const Policy = JSON.stringify({ Version: '2012-10-17', Statement });
  await rig.minio.client.send(new PutBucketPolicyCommand({ Bucket: bucket, Policy }));
  return bucket;
}

/** With no stored checksums, so that every side has to read. */
export async function upload(rig: Rig, Bucket: string, sizes: readonly number[]): Promise<void> {
  const { endpoint, credentials } = rig.minio;
  const client = new S3Client({
    endpoint,
    credentials,
    region: 'us-east-1',
    forcePathStyle: true,
    requestChecksumCalculation: 'WHEN_REQUIRED',
  });
  const put = async (size: number, index: number): Promise<void> => {
    const Key = PREFIX + keyOf(index);
    await client.send(new PutObjectCommand({ Bucket, Key, Body: randomBytes(size) }), {
      abortSignal: rig.signal,
    });
  };
  await pMap(sizes, put, { concurrency: UPLOADS_IN_FLIGHT }).finally(() => client.destroy());
}

export async function buildWithQuilt3(rig: Rig, bucket: string): Promise<Run> {
  return runQuilt3(rig, ['build', METADATA, `s3://${bucket}/${PREFIX}`, await rig.newBucket(), PACKAGE_NAME]);
}

async function sideBySide(rig: Rig, bucket: string): Promise<Figure[]> {
  const baler: PackRun[] = [];
  const other: PackRun[] = [];
  const quilt3: Run[] = [];
  for (let round = 0; round < rig.runs; round += 1) {
    baler.push(await pack(rig, rig.proxy.endpoint, bucket, await rig.newBucket()));
    if (rig.otherCli)
      other.push(await pack(rig, rig.proxy.endpoint, bucket, await rig.newBucket(), rig.otherCli));
    quilt3.push(await buildWithQuilt3(rig, bucket));
  }
  return [
    note('Baler', time(baler), 's'),
    note('quilt3', time(quilt3), 's'),
    note("Speed over quilt3's", time(quilt3) / time(baler), '×'),
    ...(rig.otherCli ? overOtherBuild(baler, other) : []),
    sameTopHash(
      'Top hash',
      [...baler, ...other].map(({ topHash }) => topHash),
      quilt3[0]?.output ?? '',
    ),
  ];
}

function overOtherBuild(baler: readonly NodeRun[], other: readonly NodeRun[]): Figure[] {
  return [
    note('Other build', time(other), 's'),
    against("Time over the other build's", time(baler) / time(other), 'at most', MAX_TIMES_OTHER_BUILD, '×'),
    note("CPU over the other build's", cpu(baler) / cpu(other), '×'),
  ];
}

async function repeats(rig: Rig, bucket: string, registry: string, { sizes }: Workload): Promise<Figure[]> {
  const counted = async (): Promise<PackRun & { requests: number; reads: number }> => {
    rig.proxy.takeRequests();
    const done = await pack(rig, rig.proxy.endpoint, bucket, registry);
    const requests = rig.proxy.takeRequests();
    const reads = requests.filter((line) => line.includes(` /${bucket}/${PREFIX}`)).length;
    return { ...done, requests: requests.length, reads };
  };
  const same = await counted();
  await upload(rig, bucket, [4 * KIB]);
  const changed = await counted();
  return [
    note('Repeat', same.seconds, 's'),
    against('Repeat: objects read', same.reads, 'exactly', 0),
    against('Repeat: requests', same.requests, 'at most', maxRepeatRequests(sizes.length)),
    against('One file changed: objects read', changed.reads, 'exactly', 1),
    sameTopHash('One file changed: top hash', [changed.topHash], (await buildWithQuilt3(rig, bucket)).output),
  ];
}

/** 25, and one for each further page of the listing. */
export function maxRepeatRequests(files: number): number {
  return 24 + Math.ceil(files / 1000);
}

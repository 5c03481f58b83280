import { hash } from 'node:crypto';
import { PutObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import {
  buildHeader,
  EMPTY_META,
  fromPlainJson,
  isJsonObject,
  type JsonObject,
  type ManifestEntry,
  manifestKey,
  pointerKey,
  TopHasher,
  writeManifest,
} from '@baler/manifest';
import { collect, forEachConcurrently } from '@baler/store';

const ENTRIES_EACH = 100;
const FIRST_SECOND = 1_767_225_600;
const WRITE_CONCURRENCY = 16;
const KINDS = ['bam', 'bam.bai', 'counts.tsv', 'fastq.gz', 'log'];

export function packageName(run: number): string {
  return `project-${run % 50}/run-${run}`;
}

export function folderOf(run: number): string {
  return `s3://lab-data/results/${packageName(run)}/`;
}

export function sampleOf(run: number, entry: number): string {
  return `S${run}-${String(Math.floor(entry / KINDS.length)).padStart(2, '0')}`;
}

export function fileHash(run: number, entry: number): string {
  return hash('sha256', `${run} ${entry}`, 'base64');
}

/** Writes one revision of 100 entries for each run, as quilt3 would. The files that they pin do not exist. */
export async function writeRuns(client: S3Client, bucket: string, from: number, to: number): Promise<void> {
  const put = (key: string, body: Buffer | string): Promise<unknown> =>
    client.send(new PutObjectCommand({ Bucket: bucket, Key: key, Body: body }));
  const runs = Array.from({ length: to - from }, (_, at) => from + at);
  await forEachConcurrently(runs, WRITE_CONCURRENCY, async (run) => {
    const metadata = jsonObject({
      pipeline: { name: 'rnaseq', version: `3.${run % 100}` },
      flowcell: `HX${run}K2`,
    });
    const header = buildHeader({ metadata, message: `Results of run ${run}` });
    const entries = Array.from({ length: ENTRIES_EACH }, (_, entry) => entryOf(run, entry));
    const hasher = new TopHasher(header);
    for (const entry of entries) hasher.add(entry);
    await put(manifestKey(hasher.digest()), Buffer.concat(await collect(writeManifest(header, entries))));
    for (const tag of [FIRST_SECOND + 600 * run, 'latest' as const])
      await put(pointerKey(packageName(run), tag), hasher.digest());
  });
}

/** Every key, version and hash differs from every other, so that none compresses better than real ones do. */
function entryOf(run: number, entry: number): ManifestEntry {
  const sample = sampleOf(run, entry);
  const kind = KINDS[entry % KINDS.length];
  const logicalKey = `star_salmon/${sample}/${sample}.markdup.sorted.${kind}`;
  const value = fileHash(run, entry);
  return {
    logicalKey,
    physicalKey: `${folderOf(run)}${logicalKey}?versionId=${hash('sha256', value, 'base64url').slice(0, 32)}`,
    size: Buffer.from(value, 'base64').readUInt32BE(),
    hash: { type: 'sha2-256-chunked', value },
    meta: kind === 'bam' ? jsonObject({ user_meta: { sample, lane: `${run % 4}` } }) : EMPTY_META,
  };
}

function jsonObject(plain: object): JsonObject {
  const value = fromPlainJson(plain);
  return isJsonObject(value) ? value : EMPTY_META;
}

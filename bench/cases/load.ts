import { join } from 'node:path';
import { PutObjectCommand } from '@aws-sdk/client-s3';
import { createAwsEngine } from '@baler/aws/s3';
import { packageNow, parseRequest } from '@baler/pack';
import pMap from 'p-map';
import { findProgram } from '../../test/support/programs.ts';
import { burst, withWaitingJobs } from '../../test/support/under-load.ts';
import { against, type BenchCase, type Figure, note } from '../case.ts';
import { PACKAGE_NAME, SMALL_BYTES, smallContent } from '../rig/generated.ts';
import { pack, push } from '../rig/pack.ts';
import type { Rig } from '../rig/rig.ts';
import { cpu, inTurns, type MeteredRun, runBaler, runTool, time } from '../rig/run.ts';
import { startSlowProxy } from '../rig/slow-proxy.ts';
import { upload, writeDirectory } from './workloads.ts';

const LONG_DELAY_MS = 500;
const LOCAL_FILES = 30_000;
const PACKAGED_FOLDERS = 500;
const SET_UP_CONCURRENCY = 16;
const BURST = { jobs: 64, files: 2000 };
/** If each job lists once, at 1,000 keys a request. */
const BURST_PAGES = (BURST.jobs * BURST.files) / 1000;
const WAITING_JOBS = 2000;

export const roundTrips: BenchCase = {
  name: 'round-trips',
  summary: 'ten files packaged twice, with and without half a second added to each request',
  limitMinutes: 3,
  async run(rig) {
    const slow = await startSlowProxy(rig.minio.endpoint, LONG_DELAY_MS);
    const twice = async (endpoint: string): Promise<number[]> => {
      const bucket = await rig.newBucket();
      await upload(rig, bucket, Array(10).fill(SMALL_BYTES));
      const first = await pack(rig, endpoint, bucket, bucket);
      return [first.seconds, (await pack(rig, endpoint, bucket, bucket)).seconds];
    };
    const quick = await twice(rig.minio.endpoint);
    const [first = 0, repeat = 0] = (await twice(slow.endpoint).finally(slow.stop)).map((seconds, at) =>
      Math.round(((seconds - (quick[at] ?? 0)) * 1000) / LONG_DELAY_MS),
    );
    return [
      against('One after another', first, 'at most', 11),
      against('  in a repeat', repeat, 'at most', 6),
    ];
  },
};

export const verifyDir: BenchCase = {
  name: 'verify-dir',
  summary: '"verify --dir" and sha256sum on 30,000 files of 4 KiB',
  limitMinutes: 10,
  async run(rig) {
    const [few, many] = [await pushedDirectory(rig, 1), await pushedDirectory(rig, LOCAL_FILES)];
    const runs = await inTurns(rig, {
      startUp: few.verify,
      baler: many.verify,
      sha256sum: () =>
        runTool(rig, 'find', [many.path, '-type', 'f', '-exec', findProgram('sha256sum'), '{}', '+']),
    });
    return [
      ...Object.entries(runs).map(([side, own]) => note(`CPU: ${side}`, cpu(own), 's')),
      against(
        'Ratio, start-up aside',
        (cpu(runs.baler) - cpu(runs.startUp)) / cpu(runs.sha256sum),
        'at most',
        3,
        '×',
      ),
    ];
  },
};

async function pushedDirectory(
  rig: Rig,
  files: number,
): Promise<{ path: string; verify(): Promise<MeteredRun> }> {
  const bucket = await rig.newBucket();
  const path = join(rig.folder, bucket);
  await writeDirectory(path, Array(files).keys(), smallContent);
  await push(rig, path, bucket);
  const args = ['verify', `quilt+s3://${bucket}#package=${PACKAGE_NAME}`, '--dir', path];
  return { path, verify: () => runBaler(rig, rig.proxy.endpoint, args) };
}

export const backfill: BenchCase = {
  name: 'backfill',
  summary: '"backfill" and "ls" over 500 folders that are packaged already',
  limitMinutes: 10,
  async run(rig) {
    const bucket = await rig.newBucket();
    const { endpoint, credentials, client } = rig.minio;
    const engine = createAwsEngine({ endpoint, credentials, region: 'us-east-1' });
    const prepare = async (run: number): Promise<void> => {
      await client.send(new PutObjectCommand({ Bucket: bucket, Key: `runs/r${run}/a.txt`, Body: `${run}` }));
      await packageNow(
        parseRequest(JSON.stringify({ source_prefix: `s3://${bucket}/runs/r${run}/` })),
        engine,
        rig,
      );
    };
    await pMap(Array(PACKAGED_FOLDERS).keys(), prepare, { concurrency: SET_UP_CONCURRENCY });
    // Nothing is sent to this queue, since every folder has its package.
    const variables = {
      BALER_STATE_BUCKET: await rig.newBucket(),
      BALER_QUEUE_URL: `${endpoint}/000000000000/none`,
    };
    const baler =
      (...args: string[]) =>
      () =>
        runBaler(rig, rig.proxy.endpoint, args, { variables });
    const runs = await inTurns(rig, {
      ls: baler('ls', `s3://${bucket}`),
      backfill: baler('backfill', `s3://${bucket}/runs/`, '--depth', '2'),
    });
    return [
      ...Object.entries(runs).map(([side, own]) => note(side, time(own), 's')),
      against('Ratio', time(runs.backfill) / time(runs.ls), 'at most', 3, '×'),
    ];
  },
};

export const crowd: BenchCase = {
  name: 'crowd',
  summary: 'requests for 64 equal jobs of 2,000 files, and with 2,000 jobs waiting, counted in memory',
  limitMinutes: 5,
  async run(): Promise<Figure[]> {
    const [one, many] = [
      await burst({ ...BURST, workers: 1 }),
      await burst({ ...BURST, workers: BURST.jobs }),
    ];
    const waiting = await withWaitingJobs(WAITING_JOBS);
    return [
      against('One worker: listings a job', one.listings / BURST_PAGES, 'at most', 3),
      against('  reads a file', one.reads / BURST.files, 'at most', 1),
      against('A worker each: listings a job', many.listings / BURST_PAGES, 'at most', 3),
      note('  reads a file', many.reads / BURST.files),
      against(
        'Records read to list one failed job',
        (await waiting.list({ status: 'failed' })).read,
        'exactly',
        1,
      ),
      against('Records read by a sweep', await waiting.sweep(), 'exactly', 0),
    ];
  },
};

import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { PutObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import pMap from 'p-map';
import { runCli, startLocal } from '../../test/support/cli.ts';
import { s3ClientFor } from '../../test/support/s3-client.ts';
import { against, type BenchCase, note } from '../case.ts';
import { hugePattern } from '../rig/generated.ts';
import type { Rig } from '../rig/rig.ts';
import { lastUsage, meter } from '../rig/run.ts';

const LARGE_BYTES = 2 * 1024 ** 3;
const FINISHED_FOLDERS = 2000;
const UPLOADS_IN_FLIGHT = 16;
const LOOK_INTERVAL_MS = 500;

type Local = Awaited<ReturnType<typeof startLocal>> & {
  readonly s3: S3Client;
  baler(...args: string[]): Promise<string>;
};

/** Runs `baler local` on the rig's one data directory while `use` lasts. */
async function withLocal<Result>(rig: Rig, use: (local: Local) => Promise<Result>): Promise<Result> {
  const env = { HOME: rig.folder, NODE_OPTIONS: (await meter(rig)).join(' ') };
  const local = await startLocal(['--data', join(rig.folder, 'data')], { env });
  rig.signal.addEventListener('abort', () => local.stop('SIGKILL'));
  const s3 = s3ClientFor(local.endpoint, rig.minio.credentials);
  const baler = async (...args: string[]): Promise<string> => {
    const { code, stdout, stderr } = await runCli(args, { env: local.env });
    if (code !== 0) throw new Error(stderr);
    return stdout;
  };
  return use({ ...local, s3, baler }).finally(() => local.stop());
}

function* largeContent(): Generator<Buffer> {
  const pattern = hugePattern();
  for (let at = 0; at < LARGE_BYTES; at += pattern.length) yield pattern.subarray(0, LARGE_BYTES - at);
}

export const localLarge: BenchCase = {
  name: 'local-large',
  summary: 'a file of 2 GiB uploaded to "baler local", packaged by it and installed from it',
  limitMinutes: 10,
  async run(rig) {
    const installed = join(rig.folder, 'installed');
    const startMs = performance.now();
    await withLocal(rig, async ({ s3, bucket, baler }) => {
      const params = { Bucket: bucket, Key: 'runs/r1/reads.bam', Body: Readable.from(largeContent()) };
      await new Upload({ client: s3, params }).done();
      await baler('send', `s3://${bucket}/runs/r1`, '--wait');
      await baler('install', `quilt+s3://${bucket}#package=runs/r1`, installed);
    });
    const { size } = await stat(join(installed, 'reads.bam'));
    return [
      { ...note('Time', (performance.now() - startMs) / 1000, 's'), isWrong: size !== LARGE_BYTES },
      against("The stack's peak memory", (await lastUsage(rig)).peakMib, 'under', 400, 'MiB'),
    ];
  },
};

export const localRestart: BenchCase = {
  name: 'local-restart',
  summary: '"baler local" started on 2,000 finished folders under a watch, and given one more',
  limitMinutes: 15,
  async run(rig) {
    const upload = ({ s3, bucket }: Local, folder: string | number): Promise<unknown> =>
      s3.send(new PutObjectCommand({ Bucket: bucket, Key: `sequencer/${folder}/a.txt`, Body: 'a' }));
    const fillMs = performance.now();
    await withLocal(rig, async (local) => {
      await local.baler('watch', 'add', `s3://${local.bucket}/sequencer/`, '--quiet', '1');
      let created = 0;
      local.child.stderr.on('data', (text: string) => {
        created += text.split('Created a revision').length - 1;
      });
      await pMap(Array(FINISHED_FOLDERS).keys(), (index) => upload(local, index), {
        concurrency: UPLOADS_IN_FLIGHT,
      });
      while (created < FINISHED_FOLDERS) await sleep(LOOK_INTERVAL_MS, undefined, { signal: rig.signal });
    });
    const startMs = performance.now();
    const endMs = await withLocal(rig, async (local) => {
      await upload(local, 'new');
      await local.waitFor('stderr', /Created a revision of sequencer\/new/);
      return performance.now();
    });
    return [
      note('Time to package the 2,000', (startMs - fillMs) / 1000, 's'),
      against('From the restart to the new package', (endMs - startMs) / 1000, 'at most', 5, 's'),
    ];
  },
};

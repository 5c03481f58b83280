import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { against, type BenchCase, type Figure, note } from '../case.ts';
import { PACKAGE_NAME, PREFIX } from '../rig/generated.ts';
import { pack } from '../rig/pack.ts';
import type { Rig } from '../rig/rig.ts';
import {
  cpu,
  inTurns,
  type MeteredRun,
  median,
  runBaler,
  runProgram,
  runS5cmd,
  runTool,
  time,
} from '../rig/run.ts';
import { publicBucket, upload, type Workload } from './workloads.ts';

const MAX_TIMES_RCLONE = 1.2;
const MAX_TIMES_S5CMD = 1.5;
/** The fastest of the settings that were tried. None made s5cmd faster than its defaults. */
const RCLONE_FLAGS = '--fast-list --checkers 128 --transfers 128 --buffer-size 0'.split(' ');

/** Baler beside the tools that only move bytes. */
export function besideMovers({ name, summary, sizes }: Workload): BenchCase {
  const run = async (rig: Rig): Promise<Figure[]> => {
    const { endpoint } = rig.proxy;
    const bucket = await publicBucket(rig);
    await upload(rig, bucket, sizes);
    await pack(rig, endpoint, bucket, bucket);
    const uri = `quilt+s3://${bucket}#package=${PACKAGE_NAME}`;
    const copy = join(rig.folder, 'copy');
    const removeCopy = (): Promise<void> => rm(copy, { recursive: true, force: true });
    const runs = await inTurns(rig, {
      rclone: () => hashWithRclone(rig, bucket, sizes.length),
      floor: () => runProgram(rig, endpoint, 'floor', [bucket, PREFIX]),
      pack: async () => pack(rig, endpoint, bucket, await rig.newBucket()),
      verify: () => runBaler(rig, endpoint, ['verify', uri]),
      s5cmd: () => runS5cmd(rig, ['cp', `s3://${bucket}/${PREFIX}*`, `${copy}/`]).finally(removeCopy),
      install: () => runBaler(rig, endpoint, ['install', uri, copy]).finally(removeCopy),
    });
    const ratio = (own: keyof typeof runs, other: keyof typeof runs, bound: number): Figure =>
      against(`${own} over ${other}`, time(runs[own]) / time(runs[other]), 'at most', bound, '×');
    const bytes = sizes.reduce((sum, size) => sum + size);
    if (runs.floor.some(({ output }) => Number(output) !== bytes))
      throw new Error('The floor did not read every byte.');
    return [
      ...Object.entries(runs).flatMap(([side, own]) => [
        note(side, time(own), 's'),
        note('  CPU', cpu(own), 's'),
        note('  machine busy', 100 * median(own.map(({ busyShare }) => busyShare)), '%'),
      ]),
      ratio('pack', 'rclone', MAX_TIMES_RCLONE),
      ratio('verify', 'rclone', MAX_TIMES_RCLONE),
      ratio('install', 's5cmd', MAX_TIMES_S5CMD),
    ];
  };
  return { name: `read-${name}`, summary: `beside rclone and s5cmd, ${summary}`, limitMinutes: 20, run };
}

async function hashWithRclone(rig: Rig, bucket: string, files: number): Promise<MeteredRun> {
  const remote = ['--s3-provider', 'Minio', '--s3-env-auth', '--s3-endpoint', rig.proxy.endpoint];
  const args = ['hashsum', 'sha256', '--download', ...RCLONE_FLAGS, ...remote, `:s3:${bucket}/${PREFIX}`];
  const done = await runTool(rig, 'rclone', args);
  if (done.output.split('\n').length !== files) throw new Error('rclone did not hash every file.');
  return done;
}

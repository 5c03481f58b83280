import { against, type BenchCase, type Figure, note, sameTopHash } from '../case.ts';
import { METADATA, SMALL_BYTES, smallContent, smallKey } from '../rig/generated.ts';
import { type PackRun, pack } from '../rig/pack.ts';
import type { Rig } from '../rig/rig.ts';
import { runQuilt3 } from '../rig/run.ts';
import { SYNTHETIC_BUCKET, startSyntheticS3 } from '../rig/synthetic-s3.ts';
import { maxRepeatRequests } from './workloads.ts';

export const MAX_PEAK_MIB = 512;

export const hundredThousand: BenchCase = {
  name: 'hundred-thousand',
  summary: 'the first part of "million", for profiling',
  limitMinutes: 10,
  onRequest: true,
  run: async (rig) => (await packMany(rig, 100_000)).figures,
};

export const million: BenchCase = {
  name: 'million',
  summary: '100,000 and then 1,000,000 files of 4 KiB from a synthetic S3',
  limitMinutes: 40,
  async run(rig) {
    const few = await packMany(rig, 100_000);
    const many = await packMany(rig, 1_000_000);
    return [
      ...few.figures,
      ...many.figures,
      against('Growth in time', many.first.seconds / few.first.seconds, 'at most', 11, '×'),
      against('Growth in peak memory', many.peakMib / few.peakMib, 'at most', 1.5, '×'),
    ];
  },
};

async function packMany(
  rig: Rig,
  count: number,
): Promise<{ first: PackRun; peakMib: number; figures: Figure[] }> {
  const folder = { count, size: SMALL_BYTES, key: smallKey, bytes: smallContent };
  const s3 = await startSyntheticS3(folder, rig.minio.endpoint);
  try {
    const registry = await rig.newBucket();
    const first = await pack(rig, s3.endpoint, SYNTHETIC_BUCKET, registry);
    s3.takeCounts();
    const repeat = await pack(rig, s3.endpoint, SYNTHETIC_BUCKET, registry);
    const { requests, reads } = s3.takeCounts();
    const expected = await runQuilt3(rig, ['small', METADATA, `${count}`]);
    const label = count.toLocaleString('en-US');
    const peakMib = Math.max(first.peakMib, repeat.peakMib);
    const figures = [
      note(`${label}: time`, first.seconds, 's'),
      note(`${label}: CPU`, first.cpuSeconds, 's'),
      against(`${label}: peak memory`, peakMib, 'under', MAX_PEAK_MIB, 'MiB'),
      note(`${label}: repeat`, repeat.seconds, 's'),
      against(`${label}: repeat, objects read`, reads, 'exactly', 0),
      against(`${label}: repeat, requests`, requests, 'at most', maxRepeatRequests(count)),
      sameTopHash(`${label}: top hash`, [first.topHash, repeat.topHash], expected.output),
    ];
    return { first, peakMib, figures };
  } finally {
    s3.stop();
  }
}

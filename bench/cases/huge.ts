import { together } from '@baler/store';
import { against, type BenchCase, note, sameTopHash } from '../case.ts';
import { HUGE_KEY, hugePattern, METADATA } from '../rig/generated.ts';
import { type PackRun, pack } from '../rig/pack.ts';
import type { Rig } from '../rig/rig.ts';
import { runQuilt3 } from '../rig/run.ts';
import { SYNTHETIC_BUCKET, startSyntheticS3 } from '../rig/synthetic-s3.ts';

const GIB = 1024 ** 3;
/** Past 10,000 chunks of 8 MiB, so chunks are 16 MiB; and the last one is short. */
const HUGE_BYTES = 78.25 * GIB + 12_345;
const YARDSTICK_BYTES = 4 * GIB;

export const huge: BenchCase = {
  name: 'huge',
  summary: 'one generated object of 78.25 GiB, where the chunk size doubles',
  limitMinutes: 40,
  async run(rig) {
    const yardstick = await packOne(rig, YARDSTICK_BYTES);
    // No target here is a wall time, so the two may share the machine.
    const [done, expected] = await together(
      packOne(rig, HUGE_BYTES),
      runQuilt3(rig, ['huge', METADATA, `${HUGE_BYTES}`]),
    );
    return [
      note('CPU for 78.25 GiB', done.cpuSeconds, 's'),
      note('Bytes per second of CPU', HUGE_BYTES / done.cpuSeconds / 1e6, 'MB'),
      note('Peak memory', done.peakMib, 'MiB'),
      against('Peak memory over that for 4 GiB', done.peakMib / yardstick.peakMib, 'at most', 1.5, '×'),
      sameTopHash('Top hash', [done.topHash], expected.output),
    ];
  },
};

async function packOne(rig: Rig, size: number): Promise<PackRun> {
  const pattern = hugePattern();
  function* bytes(_index: number, start: number, end: number): Generator<Buffer> {
    for (let at = start; at < end; ) {
      const offset = at % pattern.length;
      const piece = pattern.subarray(offset, offset + end - at);
      at += piece.length;
      yield piece;
    }
  }
  const s3 = await startSyntheticS3({ count: 1, size, key: () => HUGE_KEY, bytes }, rig.minio.endpoint);
  return pack(rig, s3.endpoint, SYNTHETIC_BUCKET, await rig.newBucket()).finally(s3.stop);
}

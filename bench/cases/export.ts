import * as z from 'zod';
import { against, type BenchCase, type Figure, note } from '../case.ts';
import {
  HUGE_KEY,
  hugePattern,
  PACKAGE_NAME,
  SMALL_BYTES,
  smallContent,
  smallKey,
} from '../rig/generated.ts';
import { pack } from '../rig/pack.ts';
import type { Rig } from '../rig/rig.ts';
import { runBaler } from '../rig/run.ts';
import { SYNTHETIC_BUCKET, type SyntheticFolder, startSyntheticS3 } from '../rig/synthetic-s3.ts';

const MAX_PEAK_MIB = 256;
const LARGE_BYTES = 5e9;

const reportSchema = z.object({ bytes: z.number() });

export const exportLarge: BenchCase = {
  name: 'export-large',
  summary: 'a package of one 5 GB file, exported as a bag',
  limitMinutes: 15,
  run(rig) {
    const pattern = hugePattern();
    function* bytes(_index: number, start: number, end: number): Generator<Buffer> {
      for (let at = start; at < end; at += pattern.length - (at % pattern.length))
        yield pattern.subarray(at % pattern.length).subarray(0, end - at);
    }
    return exportBag(rig, { count: 1, size: LARGE_BYTES, key: () => HUGE_KEY, bytes });
  },
};

export const exportMany: BenchCase = {
  name: 'export-many',
  summary: 'a package of 100,000 files of 4 KiB, exported as a bag',
  limitMinutes: 15,
  run: (rig) => exportBag(rig, { count: 100_000, size: SMALL_BYTES, key: smallKey, bytes: smallContent }),
};

/** A bag is the format that holds and hashes the most. */
async function exportBag(rig: Rig, folder: SyntheticFolder): Promise<Figure[]> {
  const s3 = await startSyntheticS3(folder, rig.minio.endpoint);
  try {
    const registry = await rig.newBucket();
    await pack(rig, s3.endpoint, SYNTHETIC_BUCKET, registry);
    const uri = `quilt+s3://${registry}#package=${PACKAGE_NAME}`;
    const done = await runBaler(rig, s3.endpoint, [
      'export',
      uri,
      '--format',
      'bagit',
      '-o',
      '/dev/null',
      '--json',
    ]);
    const { bytes } = reportSchema.parse(JSON.parse(done.output));
    const exported = against('Bytes exported', bytes, 'exactly', folder.count * folder.size);
    return [
      note('CPU', done.cpuSeconds, 's'),
      against('Peak memory', done.peakMib, 'under', MAX_PEAK_MIB, 'MiB'),
      { ...exported, isWrong: !exported.isMet },
    ];
  } finally {
    s3.stop();
  }
}

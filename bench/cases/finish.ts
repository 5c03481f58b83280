import { MAX_ENTRIES } from '@baler/registry';
import * as z from 'zod';
import { against, type BenchCase, type Figure, note, sameTopHash } from '../case.ts';
import { METADATA, PACKAGE_NAME, PREFIX } from '../rig/generated.ts';
import type { Rig } from '../rig/rig.ts';
import { runBaler, runProgram, runQuilt3 } from '../rig/run.ts';
import { MAX_PEAK_MIB } from './many.ts';

const MAX_EDIT_MIB = 256;
const LAMBDA_SECONDS = 900;
const LAMBDA_DISK_MIB = 10_240;

const reportSchema = z.object({
  topHash: z.string(),
  seconds: z.number(),
  cpuSeconds: z.number(),
  scratchBytes: z.number(),
});

export const finishMillion: BenchCase = {
  name: 'finish',
  summary: 'writing and committing the index and manifest of 1,000,000 entries',
  limitMinutes: 15,
  run: (rig) => timeFinish(rig, 1_000_000, 60),
};

export const ceiling: BenchCase = {
  name: 'ceiling',
  summary: 'the same for the most entries allowed, against the limits of one Lambda',
  limitMinutes: 30,
  onRequest: true,
  run: (rig) => timeFinish(rig, MAX_ENTRIES, LAMBDA_SECONDS),
};

export const editMillion: BenchCase = {
  name: 'edit',
  summary: 'changing the metadata of a package of 1,000,000 entries',
  limitMinutes: 20,
  async run(rig) {
    const [registry, entries, { endpoint }] = [await rig.newBucket(), '1000000', rig.proxy];
    await runProgram(rig, endpoint, 'finish', [registry, entries]);
    rig.proxy.takeRequests();
    const uri = `quilt+s3://${registry}#package=${PACKAGE_NAME}`;
    const done = await runBaler(rig, endpoint, ['edit', uri, '--set', 'project=LIVER', '--json']);
    const reads = rig.proxy.takeRequests().filter((request) => request.includes(`/${registry}/${PREFIX}`));
    const expected = await runQuilt3(rig, [
      'small',
      JSON.stringify({ ...JSON.parse(METADATA), project: 'LIVER' }),
      entries,
    ]);
    return [
      note('Time', done.seconds, 's'),
      against('Peak memory', done.peakMib, 'under', MAX_EDIT_MIB, 'MiB'),
      against('Requests for data files', reads.length, 'exactly', 0),
      sameTopHash(
        'Top hash',
        [z.object({ top_hash: z.string() }).parse(JSON.parse(done.output)).top_hash],
        expected.output,
      ),
    ];
  },
};

async function timeFinish(rig: Rig, entries: number, maxSeconds: number): Promise<Figure[]> {
  const done = await runProgram(rig, rig.proxy.endpoint, 'finish', [await rig.newBucket(), `${entries}`]);
  const report = reportSchema.parse(JSON.parse(done.output));
  const expected = await runQuilt3(rig, ['small', METADATA, `${entries}`]);
  return [
    against(`Time for ${entries.toLocaleString('en-US')} entries`, report.seconds, 'under', maxSeconds, 's'),
    note('CPU', report.cpuSeconds, 's'),
    against('Peak memory', done.peakMib, 'under', MAX_PEAK_MIB, 'MiB'),
    against('Temporary disk', Math.ceil(report.scratchBytes / 2 ** 20), 'under', LAMBDA_DISK_MIB, 'MiB'),
    sameTopHash('Top hash', [report.topHash], expected.output),
  ];
}

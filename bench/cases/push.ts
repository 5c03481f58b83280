import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { against, type BenchCase, type Figure, note, sameTopHash } from '../case.ts';
import { PREFIX } from '../rig/generated.ts';
import { type PackRun, push } from '../rig/pack.ts';
import type { Rig } from '../rig/rig.ts';
import { type Run, runS5cmd, time } from '../rig/run.ts';
import { buildWithQuilt3, type Workload, writeDirectory } from './workloads.ts';

const MAX_TIMES_S5CMD = 1.25;
const MAX_PEAK_MIB = 512;

export function pushed({ name, summary, sizes }: Workload): BenchCase {
  const run = async (rig: Rig): Promise<Figure[]> => {
    const directory = join(rig.folder, 'results');
    await writeDirectory(directory, sizes, randomBytes);
    const baler: PackRun[] = [];
    const s5cmd: Run[] = [];
    let bucket = '';
    for (let round = 0; round < rig.runs; round += 1) {
      s5cmd.push(await runS5cmd(rig, ['sync', `${directory}/`, `s3://${await rig.newBucket()}/${PREFIX}`]));
      bucket = await rig.newBucket();
      baler.push(await push(rig, directory, bucket));
    }
    rig.proxy.takeRequests();
    const repeat = await push(rig, directory, bucket);
    const touched = rig.proxy.takeRequests().filter((line) => line.includes(` /${bucket}/${PREFIX}`));
    const runs = [...baler, repeat];
    return [
      note('Baler', time(baler), 's'),
      note('s5cmd', time(s5cmd), 's'),
      against("Time over s5cmd's", time(baler) / time(s5cmd), 'at most', MAX_TIMES_S5CMD, '×'),
      against('Peak memory', Math.max(...runs.map(({ peakMib }) => peakMib)), 'under', MAX_PEAK_MIB, 'MiB'),
      note('Repeat', repeat.seconds, 's'),
      against('Repeat: requests for data files', touched.length, 'exactly', 0),
      sameTopHash(
        'Top hash',
        runs.map(({ topHash }) => topHash),
        (await buildWithQuilt3(rig, bucket)).output,
      ),
    ];
  };
  return { name: `push-${name}`, summary: `a push of ${summary}`, limitMinutes: 15, run };
}

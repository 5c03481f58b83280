import { MAX_BATCH_EVENTS, sweepWindows } from '@baler/service';
import type { Interceptor } from '../../test/support/intercept.ts';
import { createWatchedStack } from '../../test/support/watched-stack.ts';
import { type BenchCase, type Figure, note } from '../case.ts';

const UPLOADS = 20_000;
const SECONDS_FOR_A_BATCH = 20;
const BATCHES_FOR_A_SWEEP = 3;
const MAX_SWEEPS_AFTERWARDS = 10;

export const watch: BenchCase = {
  name: 'watch',
  summary: 'requests to the state bucket while 20,000 uploads are watched, counted in memory',
  limitMinutes: 2,
  run: async () => [
    await requestsPerThousand(1, MAX_BATCH_EVENTS),
    await requestsPerThousand(20, MAX_BATCH_EVENTS),
    await requestsPerThousand(20, MAX_BATCH_EVENTS / 10),
  ],
};

/** Counts the watcher's and the sweeper's requests, from the first event to the last announcement. */
async function requestsPerThousand(folders: number, batchEvents: number): Promise<Figure> {
  const lab = createWatchedStack();
  await lab.watch();
  let requests = 0;
  const counting: Interceptor = ({ key }, proceed) => {
    if (!key.startsWith('runs/')) requests += 1;
    return proceed();
  };
  const stack = lab.connect(counting);
  for (let file = 1; file <= UPLOADS; file += 1) {
    lab.upload(`runs/r${file % folders}/${file}`, '');
    if (file % batchEvents !== 0) continue;
    await lab.fold(stack);
    lab.clock.advance(SECONDS_FOR_A_BATCH);
    if (file % (batchEvents * BATCHES_FOR_A_SWEEP) === 0) await sweepWindows(stack);
  }
  for (let sweeps = 0; sweeps < MAX_SWEEPS_AFTERWARDS && lab.pendingMarkers().length > 0; sweeps += 1) {
    lab.clock.advance(SECONDS_FOR_A_BATCH * BATCHES_FOR_A_SWEEP);
    await sweepWindows(stack);
  }
  const measure = `State requests for 1,000 events: ${folders} active, batches of ${batchEvents}`;
  return { ...note(measure, (requests * 1000) / UPLOADS), isWrong: lab.announced().length !== folders };
}

import { REVISIONS_IN_HEAD } from '@baler/registry';
import type { World } from '../world/world.ts';
import { DirectJob } from './direct-job.ts';
import { judge } from './judge.ts';
import { COMMIT_HOTSPOTS, Site } from './site.ts';

/** The first jobs come back only after more revisions than the head record remembers. */
export async function backlog(world: World): Promise<void> {
  const site = new Site(world, { delaysMs: [3000, 60_000], hotspots: COMMIT_HOTSPOTS, files: ['a'] });
  const subject = site.subject('runs/r1', 'runs/r1/');
  const job = (id: string) => new DirectJob(site, subject, id, { commit_message: id });
  for (const id of ['early-1', 'early-2']) world.act(id, () => job(id).deliver(600_000));
  world.act('later jobs', async () => {
    for (let count = 0; count <= REVISIONS_IN_HEAD; count += 1) await job(`later-${count}`).deliver(100);
  });
  await judge(site, [subject]);
}

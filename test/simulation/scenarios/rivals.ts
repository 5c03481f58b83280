import { POINTERS } from '../oracle/quilt-format.ts';
import type { World } from '../world/world.ts';
import { DirectJob } from './direct-job.ts';
import { judge } from './judge.ts';
import { Site } from './site.ts';

/** Someone keeps overwriting files while they are listed and read. */
export function churn(world: World): Promise<void> {
  const site = new Site(world, { delaysMs: [300], hotspots: ['/hashes/'] });
  const subject = site.subject('runs/r1', 'runs/r1/');
  world.act('editor', async () => {
    for (let left = world.chance.between(2, 12); left > 0; left -= 1) {
      await world.wait(world.chance.between(10, 100));
      site.edit(subject);
    }
    await world.wait(1);
    await new DirectJob(site, subject, 'last').deliver(100);
  });
  world.act('first', () => new DirectJob(site, subject, 'first').deliver(100));
  return judge(site, [subject]);
}

/** quilt3 pushes to a package while a job is publishing it, or lies dead halfway through. */
export function besideQuilt3(world: World): Promise<void> {
  const site = new Site(world, { delaysMs: [5000], hotspots: [POINTERS, '/heads/'] });
  const subject = site.subject('runs/r1', 'runs/r1/');
  world.act('job', () => new DirectJob(site, subject, 'job').deliver(5000));
  // Pushes that overlap can leave `latest` at a hash that no pointer holds.
  const sharedMs = world.chance.odds(0.5) ? world.chance.between(0, 2500) : undefined;
  for (let left = world.chance.between(1, 2); left > 0; left -= 1) {
    const delayMs = sharedMs ?? world.chance.between(0, 2500);
    world.act('quilt3', () => world.wait(delayMs).then(() => site.push(subject)));
  }
  return judge(site, [subject], { pins: false });
}

import type { World } from '../world/world.ts';
import type { FanOut } from './deployment.ts';
import { COMMIT_HOTSPOTS, Site } from './site.ts';
import { throughQueue } from './through-queue.ts';

const DELAYS_MS = [3000, 200_000, 400_000];
const JOB_HOTSPOTS = ['/jobs/', '/open/', '/finished/', 'events', 'queue'];
const HOTSPOTS = [...COMMIT_HOTSPOTS, ...JOB_HOTSPOTS];

/** Requests and events come through a queue, to consumers and a sweeper that fail and outlive their leases. */
export function messages(world: World): Promise<void> {
  const { chance } = world;
  const site = new Site(world, { delaysMs: DELAYS_MS, hotspots: HOTSPOTS });
  return throughQueue(site, { spanMs: chance.pick([500, 100_000, 600_000]), edits: chance.between(0, 4) });
}

/** A worker stalls until its job is another's, and wakes to a folder that has changed again. */
export function takeovers(world: World, fanOut?: FanOut): Promise<void> {
  const terrain = { delaysMs: [400_000], hotspots: ['/heads/'], everywhere: ['slow request'] } as const;
  return throughQueue(new Site(world, { ...terrain, files: ['a'] }), { spanMs: 400_000, edits: 4, fanOut });
}

/** The same, where a worker runs a large job's steps under its own lease. */
export function largeTakeovers(world: World): Promise<void> {
  return takeovers(world, { limits: { inline_files: 0 }, hasStateMachine: false });
}

/** Jobs fan out, mostly to a state machine, and race each other and jobs that are small enough to run inline. */
export function largeJobs(world: World): Promise<void> {
  const { chance } = world;
  const site = new Site(world, { delaysMs: DELAYS_MS, hotspots: [...HOTSPOTS, '/work/', 'execution'] });
  const limits = { inline_files: chance.pick([0, 0, 1]), shard_files: chance.pick([1, 2]) };
  const fanOut = { limits, hasStateMachine: chance.odds(0.8) };
  return throughQueue(site, {
    spanMs: chance.pick([500, 10_000, 600_000]),
    edits: chance.between(0, 4),
    fanOut,
  });
}

/** Jobs fail and are retried, while their earlier runs are still being announced and cleared away. */
export function retries(world: World): Promise<void> {
  const { chance } = world;
  const site = new Site(world, { delaysMs: DELAYS_MS, hotspots: JOB_HOTSPOTS, files: ['a'] });
  return throughQueue(site, {
    spanMs: chance.pick([2000, 100_000, 600_000]),
    edits: chance.between(0, 2),
    fanOut: chance.pick([undefined, { limits: { inline_files: 0 }, hasStateMachine: true }]),
    blindRetries: chance.between(2, 8),
  });
}

import { foldEvents, pendingFolders, type RunningStack, stackConfig, sweepWindows } from '@baler/service';
import type { QueueMessage } from '@baler/store';
import { Queue } from '../world/queue.ts';
import { Violation } from '../world/violation.ts';
import type { World } from '../world/world.ts';
import { Deployment, STATE_BUCKET } from './deployment.ts';
import { BUCKET, Site } from './site.ts';

const SENTINEL = 'done';
const SWEEP_INTERVAL_MS = 60_000;
const MAX_SWEEPS = 400;

/**
 * Uploads whose events lag, repeat and overtake each other, folded and swept by processes that stall and die.
 * It ends at the announcement: the job that follows lists the folder afresh, and `messages` covers it.
 */
export async function watches(world: World): Promise<void> {
  const { chance } = world;
  const site = new Site(world, {
    delaysMs: [3000, 100_000, 700_000],
    hotspots: ['/windows/', '/pending/', '/parked/', 'events'],
  });
  const watch = {
    prefix: `s3://${BUCKET}/runs/`,
    quiet_seconds: chance.pick([0, 30, 300]),
    sentinel: chance.pick([undefined, SENTINEL]),
    max_files: chance.pick([undefined, undefined, 2]),
    max_wait_seconds: chance.pick([undefined, undefined, 300]),
  };
  const watching = new Watching(site, watch);
  const folders = ['runs/r1/', 'runs/r2/'].slice(0, chance.between(1, 2));
  const spanMs = chance.pick([1000, 130_000, 900_000]);
  const endMs = world.nowMs + spanMs;
  for (const folder of folders) {
    for (let left = chance.between(1, 5); left > 0; left -= 1) {
      const key = folder + chance.pick(['a', 'b', 'c', SENTINEL]);
      world.after(chance.between(0, spanMs), () => watching.upload(key, `${left}`));
    }
  }
  watching.sweepWhile(() => world.nowMs <= endMs);
  await world.runToRest();
  site.network.heal();
  watching.sweepWhile(() => false);
  await world.runToRest();
  const shown = await watching.shownAsWaiting();
  for (const folder of folders) watching.judge(folder, watch.sentinel, shown);
  if (watching.hasMarkers) throw new Violation('ends', 'A folder is still being swept.');
}

/** The watch queue, its consumers and the sweeps of one watch, with a record of what they announced. */
class Watching {
  readonly #site: Site;
  readonly #deployment: Deployment;
  readonly #config: RunningStack['config'];
  readonly #queue: Queue;
  readonly #uploads: { key: string; step: number }[] = [];

  constructor(site: Site, watch: object) {
    this.#site = site;
    this.#deployment = new Deployment(site);
    this.#config = stackConfig.parse({ buckets: [BUCKET], watchable: 'all', watches: [watch] });
    // An operator moves dead letters back, so an event comes until it has been noted.
    this.#queue = new Queue(site.world, {
      maxReceiveCount: Infinity,
      consume: (message) => this.#fold(message),
    });
  }

  get hasMarkers(): boolean {
    return this.#site.store.keys(STATE_BUCKET, 'pending/').length > 0;
  }

  upload(key: string, content: string): void {
    this.#site.store.put(BUCKET, key, content);
    this.#uploads.push({ key, step: this.#site.world.step });
    const detail = { bucket: { name: BUCKET }, object: { key } };
    this.#queue.send(JSON.stringify({ source: 'aws.s3', 'detail-type': 'Object Created', detail }));
  }

  sweepWhile(expectsUploads: () => boolean): void {
    const { world } = this.#site;
    world.act('the schedule', async () => {
      for (let count = 1; count <= MAX_SWEEPS; count += 1) {
        await world.wait(SWEEP_INTERVAL_MS);
        if (!expectsUploads() && !this.hasMarkers && this.#queue.isEmpty) return;
        world.act('a sweep', async () => void (await this.#run(`sweep ${count}`, sweepWindows)));
      }
    });
  }

  /** The folders that `baler watch ls` lists. */
  async shownAsWaiting(): Promise<string[]> {
    const listing = this.#run('watch ls', (stack) => pendingFolders(stack, 10));
    await this.#site.world.runToRest();
    const exit = await listing;
    if (exit.kind !== 'returned')
      throw new Error('The waiting folders could not be listed.', { cause: exit });
    return exit.value.folders.map(({ folder }) => folder);
  }

  judge(folder: string, sentinel: string | undefined, shown: readonly string[]): void {
    const uploads = this.#uploads.filter(({ key }) => key.startsWith(folder));
    const steps = this.#deployment.events
      .map(({ detail }) => detail as { prefix: string; step: number })
      .filter(({ prefix }) => prefix === folder)
      .map(({ step }) => step);
    const readyStep = uploads.find(({ key }) => !sentinel || key === folder + sentinel)?.step ?? Infinity;
    if (steps.some((step) => step < readyStep))
      throw new Violation('true report', `${folder} was announced without its sentinel.`);
    if (readyStep === Infinity) {
      if (shown.includes(`s3://${BUCKET}/${folder}`)) return;
      throw new Violation('no job lost', `${folder} waits for its sentinel, and is not shown as waiting.`);
    }
    this.#site.world.count('watched folders announced');
    const lastStep = uploads.at(-1)?.step ?? 0;
    if (!steps.some((step) => step > lastStep))
      throw new Violation('ends', `${folder} was never announced after its last file.`);
  }

  #fold(message: QueueMessage) {
    return this.#run(`fold ${message.id}#${message.receiveCount}`, async (stack) => {
      const unfolded = await foldEvents(stack, [message]).catch(() => new Set([message.id]));
      return unfolded.size === 0
        ? ({ kind: 'done' } as const)
        : ({ kind: 'retry', delaySeconds: 30 } as const);
    });
  }

  #run<Value>(name: string, main: (stack: RunningStack) => Promise<Value>) {
    const { world } = this.#site;
    return this.#deployment.run(name, async (stack) => {
      // Each event is stamped with the step at which it was sent.
      const put: RunningStack['events']['put'] = async (events) => {
        const { step } = world;
        await stack.events.put(events.map((event) => ({ ...event, detail: { ...event.detail, step } })));
      };
      return main({ ...stack, config: this.#config, events: { put } });
    });
  }
}

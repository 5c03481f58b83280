import {
  consumeMessage,
  createStack,
  MAX_JOB_ATTEMPTS,
  type RunningStack,
  runCoordinatorTask,
  runHashTask,
  type StackConfig,
  stackConfig,
  sweep,
} from '@baler/service';
import type { OutgoingEvent } from '@baler/store';
import { Executions } from '../world/executions.ts';
import { Queue } from '../world/queue.ts';
import type { Exit, Process } from '../world/world.ts';
import { BUCKET, type Site } from './site.ts';

export const STATE_BUCKET = 'state';
const SWEEP_INTERVAL_MS = 60_000;
const MAX_SWEEPS = 240;
const SETTINGS = { buckets: [BUCKET], sources: { omics: { enabled: true } } };

export interface FanOut {
  /** The stack's `fan_out` settings. */
  readonly limits: object;
  /** Without it, the steps run in the consumer's process. */
  readonly hasStateMachine: boolean;
}

/** A stack beside a site: its state bucket, queue, consumers, sweeper and event bus. */
export class Deployment {
  readonly queue: Queue;
  /** Everything that reached the event bus. */
  readonly events: OutgoingEvent[] = [];
  readonly #site: Site;
  readonly #config: StackConfig;
  readonly #executions: Executions | undefined;

  constructor(site: Site, fanOut?: FanOut, settings: object = {}) {
    this.#site = site;
    this.#config = stackConfig.parse({ ...SETTINGS, ...settings, fan_out: fanOut?.limits });
    this.#executions = fanOut?.hasStateMachine ? this.#createExecutions() : undefined;
    site.store.createBucket(STATE_BUCKET);
    this.queue = new Queue(site.world, {
      maxReceiveCount: MAX_JOB_ATTEMPTS,
      consume: (message) =>
        this.run(`${message.id}#${message.receiveCount}`, (stack) => consumeMessage(message, stack)),
    });
  }

  /** Runs some of the product in a new process that is wired to this stack. */
  run<Value>(name: string, main: (stack: RunningStack) => Promise<Value>): Promise<Exit<Value>> {
    const { world, network } = this.#site;
    return world.spawn(name, network.skewMs(), (process) => main(this.#stackOf(process)));
  }

  /** Sweeps each minute, whether or not the last sweep has ended, while `hasWork` or the queue is in use. */
  startSweeper(hasWork: () => boolean): void {
    const { world } = this.#site;
    world.act('the schedule', async () => {
      for (let count = 1; count <= MAX_SWEEPS; count += 1) {
        await world.wait(SWEEP_INTERVAL_MS);
        if (!hasWork() && this.queue.isEmpty) return;
        world.act('a sweep', async () => void (await this.run(`sweep ${count}`, sweep)));
      }
    });
  }

  /** Sweeps until `endMs` and until no job is open, and then again with no faults, as a schedule that never stops would. */
  async runToRest(endMs: number, meanwhile?: () => void): Promise<void> {
    const { world, store, network } = this.#site;
    const hasMarkers = () => store.keys(STATE_BUCKET, 'open/').length > 0;
    this.startSweeper(() => world.nowMs <= endMs || hasMarkers());
    await world.runToRest();
    meanwhile?.();
    this.startSweeper(hasMarkers);
    await world.runToRest();
    network.heal();
    this.startSweeper(hasMarkers);
    await world.runToRest();
  }

  #createExecutions(): Executions {
    const { world, store } = this.#site;
    // A listing that is out of time stops after each page, and another task takes it up.
    const limits = { listUntilMs: world.chance.pick([0, Number.POSITIVE_INFINITY]) };
    return new Executions(world, {
      invoke: (name, step, state) =>
        this.run<unknown>(name, (stack) =>
          step === 'hash' ? runHashTask(stack, state) : runCoordinatorTask(stack, { step, state }, limits),
        ),
      readIndex: (key) => store.text(STATE_BUCKET, key),
    });
  }

  #stackOf(process: Process): RunningStack {
    const { world, network } = this.#site;
    const put = (events: readonly OutgoingEvent[]) =>
      network.send(process, {
        label: `events ${events.map(({ detailType }) => detailType)}`,
        isWrite: true,
        serve: async () => void this.events.push(...events),
        error: (kind) => new Error(`The event bus is ${kind}.`),
      });
    return createStack({
      config: this.#config,
      engine: this.#site.engineOf(process),
      stateBucket: STATE_BUCKET,
      queue: this.queue.portOf(process, network),
      events: { put },
      stateMachine: this.#executions?.portOf(process, network),
      log: (_level, message, { cause = '' }) => world.note(process.name, `logs "${message}" ${cause}`),
      count: () => undefined,
    });
  }
}

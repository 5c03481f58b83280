import type { Disposition, JobQueue, QueueMessage } from '@baler/store';
import type { Network } from './network.ts';
import type { Exit, Process, World } from './world.ts';

export interface QueueOptions {
  readonly maxReceiveCount: number;
  /** Runs the consumer on one delivery, in a process of its own. */
  readonly consume: (message: QueueMessage) => Promise<Exit<Disposition>>;
}

interface Held {
  readonly message: Omit<QueueMessage, 'receiveCount'>;
  receiveCount: number;
}

/** A standard SQS queue and its consumers: any order, some messages twice at once, some again after their deletion. */
export class Queue {
  readonly deadLetters: QueueMessage[] = [];
  readonly #world: World;
  readonly #options: QueueOptions;
  readonly #duplicateOdds: number;
  readonly #longestDelayMs: number;
  readonly #visibilityMs: number;
  #sent = 0;
  #deliveries = 0;

  constructor(world: World, options: QueueOptions) {
    this.#world = world;
    this.#options = options;
    this.#duplicateOdds = world.chance.pick([0, 0.3]);
    this.#longestDelayMs = world.chance.pick([50, 5000, 400_000]);
    this.#visibilityMs = world.chance.pick([30_000, 900_000]);
  }

  get isEmpty(): boolean {
    return this.#deliveries === 0;
  }

  /** A redriven dead letter keeps its id. */
  send(body: string, id = `m${++this.#sent}`): string {
    const held = { message: { id, body, sentMs: this.#world.nowMs }, receiveCount: 0 };
    this.#deliver(held);
    if (this.#world.chance.odds(this.#duplicateOdds)) {
      this.#world.count('duplicate deliveries');
      this.#deliver(held);
    }
    return id;
  }

  /** The queue as one process sees it. */
  portOf(from: Process, network: Network): JobQueue {
    const error = (kind: string) => new Error(`The queue is ${kind}.`);
    return {
      send: (body) =>
        network.send(from, {
          label: `queue ${body}`,
          isWrite: true,
          serve: async () => this.send(body),
          error,
        }),
    };
  }

  #deliver(held: Held): void {
    const world = this.#world;
    this.#deliveries += 1;
    world.act(`the delivery of ${held.message.id}`, async () => {
      let delayMs: number | undefined = 0;
      while (delayMs !== undefined) {
        await world.wait(delayMs + world.chance.between(1, this.#longestDelayMs));
        delayMs = await this.#receive(held);
      }
      this.#deliveries -= 1;
    });
  }

  /** How long the message then stays hidden, or undefined if it has left the queue. */
  async #receive(held: Held): Promise<number | undefined> {
    const message = { ...held.message, receiveCount: ++held.receiveCount };
    if (message.receiveCount > this.#options.maxReceiveCount) {
      this.#world.count('dead letters');
      this.deadLetters.push(message);
      return undefined;
    }
    const exit = await this.#options.consume(message);
    if (exit.kind === 'threw') throw exit.error;
    if (exit.kind === 'killed') return this.#visibilityMs;
    return exit.value.kind === 'retry' ? exit.value.delaySeconds * 1000 : undefined;
  }
}

import type { ExecutionStatus, StateMachine } from '@baler/store';
import type { Network } from './network.ts';
import type { Exit, Process, World } from './world.ts';

/** As in infra/fan-out-definition.ts. */
const TRIES = 5;
const FIRST_RETRY_MS = 5000;

export type Step = 'list' | 'hash' | 'finish' | 'close';
export type TaskState = { readonly next: string; readonly index?: string; readonly nothing_to_hash?: true };

export interface ExecutionOptions {
  /** Runs one try at a task, in a process of its own. */
  readonly invoke: (name: string, step: Step, state: object) => Promise<Exit<unknown>>;
  /** The text of a shard index, if it is still there. */
  readonly readIndex: (key: string) => string | undefined;
}

interface Execution {
  readonly label: string;
  status: ExecutionStatus;
}

type Caught = { readonly Error: string; readonly Cause: string };
type Outcome = { readonly answer: TaskState } | { readonly caught: Caught };

/**
 * Step Functions, running the states of a large job. A task may be invoked twice, and an execution stopped at any
 * moment. Neither that nor a failed map stops the tasks that are running.
 */
export class Executions {
  readonly #world: World;
  readonly #options: ExecutionOptions;
  readonly #byName = new Map<string, Execution>();
  readonly #twiceOdds: number;
  readonly #stopOdds: number;
  readonly #longestDelayMs: number;
  #invocations = 0;

  constructor(world: World, options: ExecutionOptions) {
    this.#world = world;
    this.#options = options;
    this.#twiceOdds = world.chance.pick([0, 0.3]);
    this.#stopOdds = world.chance.pick([0, 0, 0.1]);
    this.#longestDelayMs = world.chance.pick([50, 5000, 200_000]);
  }

  /** The service as one process sees it. */
  portOf(from: Process, network: Network): StateMachine {
    const error = (kind: string) => new Error(`Step Functions is ${kind}.`);
    return {
      start: (name, input) =>
        network.send(from, {
          label: `start execution ${name}`,
          isWrite: true,
          serve: async () => this.#start(name, input as TaskState),
          error,
        }),
      status: (name) =>
        network.send(from, {
          label: `describe execution ${name}`,
          isWrite: false,
          serve: async () => this.#byName.get(name)?.status ?? { kind: 'missing' },
          error,
        }),
    };
  }

  #start(name: string, input: TaskState): void {
    if (this.#byName.has(name)) return;
    const execution: Execution = { label: name.slice(0, 8), status: { kind: 'running' } };
    this.#byName.set(name, execution);
    this.#world.count('executions');
    this.#world.act(`the execution ${name}`, async () => {
      await this.#runStates(execution, input);
      this.#end(execution, 'ended');
    });
  }

  #end(execution: Execution, how: string): void {
    if (execution.status.kind !== 'running') return;
    execution.status = { kind: 'ended', how };
    this.#world.note(execution.label, `the execution ${how}`);
    this.#world.count(`executions that ${how}`);
  }

  async #runStates(execution: Execution, input: TaskState): Promise<void> {
    let state = input;
    while (state.next === 'list' || state.next === 'hash') {
      const outcome =
        state.next === 'list'
          ? await this.#task(execution, 'list', state)
          : ((await this.#hashShards(execution, state)) ?? (await this.#task(execution, 'finish', state)));
      if ('caught' in outcome) return void (await this.#task(execution, 'close', { ...state, ...outcome }));
      state = outcome.answer;
    }
  }

  /** Gives an outcome only if the map failed, which it does at its first failed child. */
  #hashShards(
    execution: Execution,
    { index = '', nothing_to_hash }: TaskState,
  ): Promise<Outcome | undefined> {
    if (nothing_to_hash) return Promise.resolve(undefined);
    const text = this.#options.readIndex(index);
    if (text === undefined)
      return Promise.resolve({ caught: { Error: 'States.ItemReaderFailed', Cause: '' } });
    if (text === '[]') throw new Error('The map was handed an empty list.');
    return new Promise((resolve, reject) => {
      const children = (JSON.parse(text) as object[]).map(async (item) => {
        if ('caught' in (await this.#task(execution, 'hash', item)))
          resolve({ caught: { Error: 'States.ExceedToleratedFailureThreshold', Cause: '' } });
      });
      Promise.all(children).then(() => resolve(undefined), reject);
    });
  }

  async #task(execution: Execution, step: Step, state: object): Promise<Outcome> {
    const world = this.#world;
    const { chance } = world;
    for (let tries = 1; ; tries += 1) {
      await world.wait(chance.between(1, this.#longestDelayMs));
      if (execution.status.kind !== 'running') return { caught: { Error: 'Stopped', Cause: '' } };
      if (chance.odds(this.#stopOdds))
        world.after(chance.between(0, 500), () => this.#end(execution, 'stopped'));
      if (chance.odds(this.#twiceOdds)) this.#invokeUnheard(execution, step, state);
      const exit = await this.#invoke(execution, step, state);
      if (exit.kind === 'returned') return { answer: exit.value as TaskState };
      const { name, message } = exit.kind === 'threw' ? (exit.error as Error) : new Error('Task timed out');
      world.note(execution.label, `${step} fails: ${message}`);
      if (tries === TRIES || name === 'ShardRefused') return { caught: { Error: name, Cause: message } };
      await world.wait(chance.between(0, FIRST_RETRY_MS * 2 ** (tries - 1)));
    }
  }

  /** A try that was given up for lost still runs, beside the next or long after it. */
  #invokeUnheard(execution: Execution, step: Step, state: object): void {
    const world = this.#world;
    world.count('tasks run twice');
    world.act('a second invocation', async () => {
      await world.wait(world.chance.between(0, world.chance.pick([200, this.#longestDelayMs])));
      await this.#invoke(execution, step, state);
    });
  }

  #invoke({ label }: Execution, step: Step, state: object): Promise<Exit<unknown>> {
    const name = `${label} ${step}#${++this.#invocations}`;
    return this.#options.invoke(name, step, JSON.parse(JSON.stringify(state)));
  }
}

import { type RunningStack, runCoordinatorTask, runHashTask, type TaskOutput } from '@baler/service';
import type { ExecutionStatus, StateMachine } from '@baler/store';
import type { StepState } from '../../packages/service/src/fan-out/step-state.ts';
import type { MemoryStack } from './memory-stack.ts';

const TRIES = 3;

export interface RunOptions {
  /** The stack as the tasks see it. */
  readonly stack?: RunningStack;
  /** Makes every listing task stop after one page. */
  readonly pageByPage?: boolean;
  /** Follows the definition of an older release, which runs the map also when there is nothing to hash. */
  readonly alwaysMaps?: boolean;
  /** Wraps each try at a task, to repeat it or to act before it. */
  readonly around?: (step: string, task: () => Promise<unknown>) => Promise<unknown>;
}

/** Keeps executions until a test runs them, through the real tasks and in the order of the real definition. */
export function memoryStateMachine(lab: MemoryStack) {
  const executions = new Map<string, { input: object; status: ExecutionStatus }>();
  /** Each task's input, as it would travel. */
  const inputs: { step: string; json: string }[] = [];
  /** The number of items in each run of the map. */
  const maps: number[] = [];
  const machine: StateMachine = {
    async start(name, input) {
      if (!/^[\w-]{1,80}$/.test(name)) throw new Error(`InvalidName: ${name}`);
      if (!executions.has(name)) executions.set(name, { input, status: { kind: 'running' } });
    },
    status: async (name) => executions.get(name)?.status ?? { kind: 'missing' },
  };

  async function execute(input: object, { stack = lab.stack, pageByPage, alwaysMaps, around }: RunOptions) {
    const limits = { listUntilMs: pageByPage ? 0 : Number.POSITIVE_INFINITY };
    async function task(step: string, state: object) {
      const json = JSON.stringify(step === 'hash' ? state : { step, state });
      inputs.push({ step, json });
      const once = () =>
        step === 'hash'
          ? runHashTask(stack, JSON.parse(json))
          : runCoordinatorTask(stack, JSON.parse(json), limits);
      for (let tries = 1; ; tries += 1) {
        try {
          return (await (around ? around(step, once) : once())) as TaskOutput;
        } catch (error) {
          if (tries === TRIES || (error as Error).name === 'ShardRefused') throw error;
        }
      }
    }
    let state = input as TaskOutput;
    while (state.next === 'list' || state.next === 'hash') {
      const current: StepState = state;
      try {
        if (current.next === 'hash' && (alwaysMaps || !current.nothing_to_hash)) {
          const items = JSON.parse(lab.store.text(stack.state.name, current.index ?? '') ?? '');
          maps.push(items.length);
          for (const item of items) await task('hash', item);
        }
        state = await task(current.next === 'list' ? 'list' : 'finish', current);
      } catch (error) {
        const { name, message } = error as Error;
        const caught = {
          Error: name,
          Cause: JSON.stringify({ errorMessage: message, trace: ['at handler'] }),
        };
        state = await task('close', { ...current, caught });
      }
    }
    return state.next;
  }

  /** Runs the executions that are waiting, and gives each one's last answer. */
  async function run(options: RunOptions = {}) {
    const answers: string[] = [];
    for (const execution of [...executions.values()].filter(({ status }) => status.kind === 'running')) {
      answers.push(await execute(execution.input, options));
      execution.status = { kind: 'ended', how: 'ended' };
    }
    return answers;
  }

  return { machine, executions, inputs, maps, run };
}

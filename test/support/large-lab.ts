import { sweep } from '@baler/service';
import type { Interceptor } from './intercept.ts';
import type { LabOptions } from './lab.ts';
import { createMemoryStack } from './memory-stack.ts';
import { memoryStateMachine } from './memory-state-machine.ts';

export const MIB = 1024 ** 2;
export const REQUEST = { source_prefix: 's3://lab-data/runs/r1/' };

/** A stack that fans out whenever there is anything to read, unless `fanOut` says otherwise. */
export function createLargeLab(fanOut: object = {}, options: LabOptions = {}) {
  const lab = createMemoryStack({ fan_out: { inline_files: 0, shard_files: 2, ...fanOut } }, options);
  const machine = memoryStateMachine(lab);
  const withMachine = (through?: Interceptor) => lab.connect(through, { stateMachine: machine.machine });

  async function handOver(request: object = {}, consumer = withMachine()) {
    const id = await lab.send({ ...REQUEST, ...request });
    await lab.drain(consumer);
    return id;
  }

  /** Runs one request to its end, on the state machine or in the consumer's process. */
  async function complete(where: 'machine' | 'process', request: object = {}, through?: Interceptor) {
    const id = await handOver(request, where === 'machine' ? withMachine() : lab.connect(through));
    await machine.run({ stack: lab.connect(through) });
    return lab.job(id);
  }

  return {
    ...lab,
    ...machine,
    withMachine,
    handOver,
    complete,
    sweep: () => sweep(withMachine()),
    workFiles: () => lab.store.keys('state', 'work/'),
    tasks: (step: string) => machine.inputs.filter((input) => input.step === step),
  };
}

export function numberedFiles(count: number): Record<string, string> {
  return Object.fromEntries(
    Array.from({ length: count }, (_, n) => [`f${`${n}`.padStart(4, '0')}`, '0123456789']),
  );
}

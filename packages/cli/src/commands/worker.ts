import { type Command, Option } from 'commander';
import { defineCommand, wholeNumber } from '../command.ts';
import { addStackOption } from '../stack/stack-flags.ts';
import { DEFAULT_CONCURRENT_JOBS, MAX_CONCURRENT_JOBS, WORKER_STOP_MS } from '../worker/defaults.ts';
import type { WorkerFlags } from '../worker/run-worker.ts';

export function register(program: Command): void {
  const command = defineCommand<WorkerFlags>(program, {
    usage: 'worker',
    summary: 'Package what arrives on a queue, until stopped',
    examples: [
      'baler worker --stack Baler',
      'baler worker --queue-url https://sqs.us-east-1.amazonaws.com/123456789012/packager --state-bucket lab-baler',
    ],
    stopGraceMs: WORKER_STOP_MS,
    async run(_args, flags, invocation) {
      const { runWorker } = await import('../worker/run-worker.ts');
      return runWorker(flags, invocation);
    },
  });
  addStackOption(command)
    .addOption(new Option('--queue-url <url>', 'a queue of your own, in place of a stack').conflicts('stack'))
    .addOption(
      new Option('--state-bucket <bucket>', "a bucket for that queue's job records and settings").conflicts(
        'stack',
      ),
    )
    .option(
      '--concurrency <n>',
      'jobs at once',
      wholeNumber(1, MAX_CONCURRENT_JOBS),
      DEFAULT_CONCURRENT_JOBS,
    );
}

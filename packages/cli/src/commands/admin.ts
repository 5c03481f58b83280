import { type Command, Option } from 'commander';
import { defineCommand, repeatable, wholeNumber } from '../command.ts';
import type { ConsoleFlags } from '../console/run-console.ts';
import type { PartnerFlags } from '../stack/run-partner-policy.ts';
import { addStackOption, type StackFlags } from '../stack/stack-flags.ts';
import { DEFAULT_CONCURRENT_JOBS, MAX_CONCURRENT_JOBS, WORKER_STOP_MS } from '../worker/defaults.ts';
import type { WorkerFlags } from '../worker/run-worker.ts';

export function register(program: Command): void {
  const doctor = defineCommand<StackFlags>(program, {
    usage: 'doctor [bucket]',
    summary: 'Check a stack and its buckets, or one bucket with no stack, and give the fix for each problem',
    examples: ['baler doctor --stack Baler', 'baler doctor s3://lab-data'],
    run: async ([bucket], flags, invocation) =>
      (await import('../stack/run-doctor.ts')).runDoctor(bucket, flags, invocation),
  });
  addStackOption(doctor);

  const partner = defineCommand<PartnerFlags>(program, {
    usage: 'partner-policy <bucket>',
    summary: 'Print the policies and the event rule that another account needs for its bucket to be packaged',
    examples: ['baler partner-policy partner-runs --account 444455556666 --stack Baler'],
    run: async ([bucket = ''], flags, invocation) =>
      (await import('../stack/run-partner-policy.ts')).runPartnerPolicy(bucket, flags, invocation),
  });
  addStackOption(partner)
    .option('--account <id>', "the partner's AWS account")
    .option(
      '--reader <arn>',
      'a role or user of yours that may read the files too; may be repeated',
      repeatable,
    );

  const pages = defineCommand<ConsoleFlags>(program, {
    usage: 'console',
    summary: 'Open the console for a stack, served on 127.0.0.1 with your own credentials',
    examples: ['baler console --stack Baler', 'baler console --stack Baler --port 8400 --no-open'],
    run: async (_args, flags, invocation) =>
      (await import('../console/run-console.ts')).runConsole(flags, invocation),
  });
  addStackOption(pages)
    .option('--port <n>', 'the port to listen on (default: any free one)', wholeNumber(0, 65_535))
    .option('--no-open', 'only print the link');

  const worker = defineCommand<WorkerFlags>(program, {
    usage: 'worker',
    summary: 'Package what arrives on a queue, until stopped',
    examples: [
      'baler worker --stack Baler',
      'baler worker --queue-url https://sqs.us-east-1.amazonaws.com/123456789012/packager --state-bucket lab-baler',
    ],
    stopGraceMs: WORKER_STOP_MS,
    run: async (_args, flags, invocation) =>
      (await import('../worker/run-worker.ts')).runWorker(flags, invocation),
  });
  addStackOption(worker)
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

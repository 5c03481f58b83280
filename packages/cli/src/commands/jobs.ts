import type { JobStatus } from '@baler/service';
import { type Command, Option } from 'commander';
import { defineCommand, wholeNumber } from '../command.ts';
import { addRequestOptions, type PackFlags } from '../pack/request-flags.ts';
import type { JobsFlags, SendFlags } from '../stack/run-jobs.ts';
import { addStackOption, addWaitOptions, type StackFlags, type WaitFlags } from '../stack/stack-flags.ts';
import { packHere } from './pack.ts';

/** Repeated here, so that `--help` need not load the record's schema. */
const STATUSES: readonly JobStatus[] = ['waiting', 'running', 'created', 'unchanged', 'failed', 'ignored'];
const DEFAULT_LIMIT = 50;
const MAX_LIMIT = 1_000_000;

export function register(program: Command): void {
  const send = defineCommand<SendFlags & PackFlags>(program, {
    usage: 'send [folder]',
    summary: 'Queue a request for a stack to package',
    examples: ['baler send s3://lab-data/runs/r1 --wait', 'baler send --request message.json --stack Baler'],
    async run([folder], flags, invocation) {
      if (flags.dryRun) {
        const usesStack = Boolean(flags.stack ?? (process.env.BALER_STACK || process.env.BALER_STATE_BUCKET));
        return packHere(folder, flags, invocation, usesStack);
      }
      const { runSend } = await import('../stack/run-jobs.ts');
      return runSend(folder, flags, invocation);
    },
  });
  addWaitOptions(addRequestOptions(send)).addOption(
    new Option('--dry-run', 'check and list with your own credentials, and queue nothing').conflicts('wait'),
  );

  const event = defineCommand<StackFlags>(program, {
    usage: 'event <file>',
    summary: 'Deliver an EventBridge event as the rules would',
    examples: ['baler event omics-run-completed.json', 'baler event - < event.json'],
    run: async ([path = ''], flags, invocation) =>
      (await import('../stack/run-event.ts')).runEvent(path, flags, invocation),
  });
  addStackOption(event);

  const jobs = defineCommand<JobsFlags>(program, {
    usage: 'jobs',
    summary: 'List jobs, newest first',
    examples: ['baler jobs --status failed', "baler jobs --search 'Plate 7'"],
    run: async (_args, flags, invocation) =>
      (await import('../stack/run-jobs.ts')).runJobs(flags, invocation),
  });
  addStackOption(jobs)
    .addOption(new Option('--status <status>', 'only jobs with this status').choices(STATUSES))
    .option('--name <text>', 'only jobs whose package name contains this')
    .option('--search <text>', 'only jobs whose package name, folder, URI or id contains this')
    .option('--limit <n>', 'jobs to show at most', wholeNumber(1, MAX_LIMIT), DEFAULT_LIMIT);

  const job = defineCommand<WaitFlags>(program, {
    usage: 'job <id>',
    summary: 'Say what happened to a job, or wait for it',
    examples: ['baler job 5f0c1b9e-7c3a-4d52-9a41-2e6b8d7f1c30 --wait'],
    run: async ([id = ''], flags, invocation) =>
      (await import('../stack/run-jobs.ts')).runJob(id, flags, invocation),
  });
  addWaitOptions(job);

  const retry = defineCommand<WaitFlags>(program, {
    usage: 'retry <id>',
    summary: 'Run a failed or ignored job again, or a waiting one now',
    examples: ['baler retry 5f0c1b9e-7c3a-4d52-9a41-2e6b8d7f1c30 --wait'],
    run: async ([id = ''], flags, invocation) =>
      (await import('../stack/run-jobs.ts')).runRetry(id, flags, invocation),
  });
  addWaitOptions(retry);
}

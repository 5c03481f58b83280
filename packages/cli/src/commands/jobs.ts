import type { JobStatus } from '@baler/service';
import { type Command, Option } from 'commander';
import { defineCommand, wholeNumber } from '../command.ts';
import type { JobsFlags } from '../stack/run-jobs.ts';
import { addStackOption } from '../stack/stack-flags.ts';

/** Repeated here, so that `--help` need not load the record's schema. */
const STATUSES: readonly JobStatus[] = ['waiting', 'running', 'created', 'unchanged', 'failed', 'ignored'];
const DEFAULT_LIMIT = 50;
const MAX_LIMIT = 1_000_000;

export function register(program: Command): void {
  const command = defineCommand<JobsFlags>(program, {
    usage: 'jobs',
    summary: 'List jobs, newest first',
    examples: ['baler jobs --status failed', 'baler jobs --name 3395667'],
    async run(_args, flags, invocation) {
      const { runJobs } = await import('../stack/run-jobs.ts');
      return runJobs(flags, invocation);
    },
  });
  addStackOption(command)
    .addOption(new Option('--status <status>', 'only jobs with this status').choices(STATUSES))
    .option('--name <text>', 'only jobs whose package name contains this')
    .option('--limit <n>', 'jobs to show at most', wholeNumber(1, MAX_LIMIT), DEFAULT_LIMIT);
}

import { DEFAULT_JOB_WAIT_SECONDS, DEFAULT_SELFTEST_WAIT_SECONDS } from '@baler/service/limits';
import type { Command } from 'commander';
import { defineCommand, wholeNumber } from '../command.ts';
import type { SelftestFlags } from '../stack/run-selftest.ts';
import { addStackOption } from '../stack/stack-flags.ts';

/** For the jobs in hand to end, and then for the cleanup. */
const STOP_GRACE_MS = 90_000;

export function register(program: Command): void {
  const selftest = defineCommand<SelftestFlags>(program, {
    usage: 'selftest <prefix>',
    summary: 'Prove a stack end to end with a few small files, and remove them again',
    examples: ['baler selftest s3://lab-data/scratch/ --stack Baler'],
    stopGraceMs: STOP_GRACE_MS,
    run: async ([prefix = ''], flags, invocation) =>
      (await import('../stack/run-selftest.ts')).runSelftest(prefix, flags, invocation),
  });
  addStackOption(selftest).option(
    '--timeout <seconds>',
    'the limit on each wait for the stack',
    wholeNumber(1, DEFAULT_JOB_WAIT_SECONDS),
    DEFAULT_SELFTEST_WAIT_SECONDS,
  );
}

import { MAX_SETTLE_SECONDS } from '@baler/service/limits';
import type { Command } from 'commander';
import { defineCommand, wholeNumber } from '../command.ts';
import type { DemoFlags } from '../demo/run-demo.ts';
import type { LocalFlags } from '../local/run-local.ts';
import { USUAL_PORT, WORKER_STOP_MS } from '../worker/defaults.ts';

/** Shorter than on AWS, because someone is watching. */
const DEFAULT_SETTLE_SECONDS = 5;

export function register(program: Command): void {
  defineCommand<LocalFlags>(program, {
    usage: 'local',
    summary: 'Run S3, SQS, the rules, the worker and the console on 127.0.0.1, with no AWS account',
    examples: ['baler local', 'baler local --port 9000 --data ./baler-data'],
    stopGraceMs: WORKER_STOP_MS,
    run: async (_args, flags, invocation) =>
      (await import('../local/run-local.ts')).runLocal(flags, invocation),
  })
    .option(
      '--port <n>',
      `0 for any free port (default: ${USUAL_PORT} if it is free)`,
      wholeNumber(0, 65_535),
    )
    .option('--data <dir>', 'keep everything in this directory (default: a temporary one)')
    .option('--no-versioning', 'make new buckets without versioning, as S3 does')
    .option(
      '--settle <seconds>',
      'how long the built-in sources wait for late files',
      wholeNumber(0, MAX_SETTLE_SECONDS),
      DEFAULT_SETTLE_SECONDS,
    );

  defineCommand<DemoFlags>(program, {
    usage: 'demo',
    summary: 'Package a sample run on a local stack, and show the results',
    examples: ['baler demo', 'baler demo --keep'],
    stopGraceMs: WORKER_STOP_MS,
    run: async (_args, flags, invocation) => (await import('../demo/run-demo.ts')).runDemo(flags, invocation),
  }).option('--keep', 'stay up afterwards, as "baler local" does');
}

import {
  DEFAULT_JOBS_PER_SECOND,
  MAX_DEPTH,
  MAX_JOBS_PER_SECOND,
  MIN_JOBS_PER_SECOND,
} from '@baler/service/limits';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { defineCommand, wholeNumber } from '../command.ts';
import { addFolderOptions } from '../pack/request-flags.ts';
import { addStackOption } from '../stack/stack-flags.ts';
import type { BackfillFlags } from '../watch/run-backfill.ts';

export function register(program: Command): void {
  const command = defineCommand<BackfillFlags>(program, {
    usage: 'backfill <prefix>',
    summary: 'Queue the existing folders that have no package',
    examples: [
      'baler backfill s3://lab-data/novaseq/ --depth 2 --dry-run',
      'baler backfill s3://lab-data/results/ --crate --rate 0.5',
    ],
    run: async ([prefix = ''], flags, invocation) =>
      (await import('../watch/run-backfill.ts')).runBackfill(prefix, flags, invocation),
  })
    .option(
      '--depth <n>',
      "how many leading parts of a key, from the bucket's root, make a folder",
      wholeNumber(1, MAX_DEPTH),
    )
    .addOption(new Option('--crate', 'take the folders that hold an RO-Crate instead').conflicts('depth'))
    .option('--dry-run', 'show names, sizes and name collisions, and queue nothing')
    .option('--rate <n>', 'jobs to queue each second at most', parseRate, DEFAULT_JOBS_PER_SECOND);
  addStackOption(addFolderOptions(command));
}

function parseRate(text: string): number {
  const rate = Number(text);
  if (rate >= MIN_JOBS_PER_SECOND && rate <= MAX_JOBS_PER_SECOND) return rate;
  throw new InvalidArgumentError(`Give a number from ${MIN_JOBS_PER_SECOND} to ${MAX_JOBS_PER_SECOND}.`);
}

import {
  DEFAULT_DEPTH,
  DEFAULT_PENDING_LISTED,
  DEFAULT_QUIET_SECONDS,
  MAX_DEPTH,
  MAX_NEW_FILES,
  MAX_WAIT_SECONDS,
} from '@baler/service/limits';
import type { Command } from 'commander';
import { defineCommand, repeatable, wholeNumber } from '../command.ts';
import { addFolderOptions } from '../pack/request-flags.ts';
import { addStackOption, addUnsetOption, type StackFlags } from '../stack/stack-flags.ts';
import type { WatchFlags, WatchListFlags } from '../watch/run-watch.ts';

const MAX_PENDING_SHOWN = 5000;

const load = (): Promise<typeof import('../watch/run-watch.ts')> => import('../watch/run-watch.ts');

export function register(program: Command): void {
  const watch = program
    .command('watch')
    .description('Package folders as their uploads end')
    .addHelpText(
      'after',
      '\nExamples:\n  baler watch add s3://lab-data/novaseq/ --quiet 60\n  baler watch ls',
    );
  registerAddAndSet(watch);
  const list = defineCommand<WatchListFlags>(watch, {
    usage: 'ls',
    summary: 'List the watches, each with the folders that it is waiting on',
    examples: ['baler watch ls'],
    run: async (_args, flags, invocation) => (await load()).runWatchList(flags, invocation),
  });
  addStackOption(list).option(
    '--limit <n>',
    'pending folders to show at most',
    wholeNumber(0, MAX_PENDING_SHOWN),
    DEFAULT_PENDING_LISTED,
  );
  const remove = defineCommand<StackFlags>(watch, {
    usage: 'rm <prefix>',
    summary: 'Remove a watch, and drop its pending folders',
    examples: ['baler watch rm s3://lab-data/novaseq/'],
    run: async ([prefix = ''], flags, invocation) => (await load()).runWatchRemove(prefix, flags, invocation),
  });
  addStackOption(remove);
}

function registerAddAndSet(watch: Command): void {
  const add = defineCommand<WatchFlags>(watch, {
    usage: 'add <prefix>',
    summary: 'Watch the folders under a prefix',
    examples: [
      'baler watch add s3://lab-data/novaseq/ --sentinel CopyComplete.txt --quiet 60',
      "baler watch add s3://lab-data/confocal/ --depth 3 --quiet 900 --ignore '*.tmp'",
    ],
    run: async ([prefix = ''], flags, invocation) => (await load()).runWatchAdd(prefix, flags, invocation),
  });
  addWatchOptions(add);
  const set = defineCommand<WatchFlags>(watch, {
    usage: 'set <prefix>',
    summary: 'Change the settings of a watch that are given, and keep its pending folders',
    examples: ['baler watch set s3://lab-data/novaseq/ --quiet 120 --unset sentinel'],
    run: async ([prefix = ''], flags, invocation) => (await load()).runWatchSet(prefix, flags, invocation),
  });
  addUnsetOption(addWatchOptions(set)).option('--no-announce-only', 'make packages again');
}

function addWatchOptions(command: Command): Command {
  const usually = (value: number): string => (command.name() === 'add' ? ` (default: ${value})` : '');
  command
    .option(
      '--depth <n>',
      `how many leading parts of a key, from the bucket's root, make a folder${usually(DEFAULT_DEPTH)}`,
      wholeNumber(1, MAX_DEPTH),
    )
    .option(
      '--quiet <seconds>',
      `a folder is ready after this long with no new file${usually(DEFAULT_QUIET_SECONDS)}`,
      wholeNumber(0, MAX_WAIT_SECONDS),
    )
    .option('--sentinel <name>', 'a folder is never ready without this file')
    .option(
      '--max-files <n>',
      'a folder is also ready after this many new files',
      wholeNumber(1, MAX_NEW_FILES),
    )
    .option(
      '--max-wait <seconds>',
      'a folder is also ready this long after its first new file',
      wholeNumber(1, MAX_WAIT_SECONDS),
    )
    .option('--ignore <glob>', 'files that start nothing and are not packaged; may be repeated', repeatable)
    .option('--announce-only', 'put package-objects-ready on the bus, and make no package');
  return addStackOption(addFolderOptions(command));
}

import type { Command } from 'commander';
import { defineCommand, repeatable, wholeNumber } from '../command.ts';
import { addOutputOptions } from '../export/output-options.ts';
import type { ExportFlags } from '../export/run-export.ts';

export function register(program: Command): void {
  const bag = program
    .command('bag')
    .description('Create, verify and unpack BagIt bags')
    .addHelpText(
      'after',
      "\n<bag> is a bag's zip, .tar, .tar.gz or directory.\n\nExamples:\n  baler bag verify r1.bag.zip",
    );
  const create = defineCommand<Omit<ExportFlags, 'format'>>(bag, {
    usage: 'create <dir>',
    summary: "Write a directory's files as a zipped bag, and leave the directory as it is",
    examples: ["baler bag create results -o results.bag.zip --info 'Source-Organization=Genome core'"],
    run: async ([dir = ''], flags, invocation) =>
      (await import('../export/run-export.ts')).runDirectoryExport(
        dir,
        { ...flags, format: 'bagit' },
        invocation,
      ),
  });
  addOutputOptions(create).option(
    '--exclude <glob>',
    'leave out the files that match; may be repeated',
    repeatable,
  );
  const verify = defineCommand<{ maxBytes?: number }>(bag, {
    usage: 'verify <bag>',
    summary: 'Check that a bag is complete and every digest right',
    examples: ['baler bag verify r1.bag.zip', 'baler bag verify r1-bag --json'],
    run: async ([path = ''], flags, invocation) =>
      (await import('../export/run-bag.ts')).runBag(path, undefined, flags, invocation),
  });
  const unpack = defineCommand<{ maxBytes?: number }>(bag, {
    usage: 'unpack <bag> <dir>',
    summary: 'Verify a bag while copying it into a new or empty directory',
    examples: ['baler bag unpack r1.bag.zip r1-bag'],
    run: async ([path = '', dir = ''], flags, invocation) =>
      (await import('../export/run-bag.ts')).runBag(path, dir, flags, invocation),
  });
  for (const command of [verify, unpack]) {
    command.option(
      '--max-bytes <bytes>',
      'refuse a bag that is larger unpacked (default for an archive: 100 times its size, and at least 1 GiB)',
      wholeNumber(0, Number.MAX_SAFE_INTEGER),
    );
  }
}

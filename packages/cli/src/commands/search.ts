import type { Command } from 'commander';
import { defineCommand, repeatable } from '../command.ts';
import { addRegistryOption } from '../inspect/package-flags.ts';
import type { FindFlags, IndexFlags } from '../inspect/run-search.ts';

export function register(program: Command): void {
  const find = defineCommand<FindFlags>(program, {
    usage: 'find [s3://registry] [text]',
    summary: 'Find packages by name, message, metadata, files or date, newest first',
    examples: [
      'baler find s3://lab-data liver',
      "baler find s3://lab-data --meta pipeline=rnaseq --meta 'reads>=1e6' --since 2026-06",
      "baler find s3://lab-data --file '*.bam' --file-meta sample=S12",
      'baler find s3://lab-data --pins s3://lab-data/runs/r1/ --all-revisions --uris',
    ],
    run: async (args, flags, invocation) =>
      (await import('../inspect/run-search.ts')).runFind(args, flags, invocation),
  })
    .option(
      '--meta <condition>',
      'KEY, KEY=VALUE, KEY~FRAGMENT, or KEY>VALUE with <, <=, > or >=; may be repeated',
      repeatable,
    )
    .option('--file <glob>', 'with a file whose logical key matches', repeatable)
    .option('--file-meta <condition>', "as --meta, for a file's own metadata", repeatable)
    .option('--pins <s3-uri>', 'with a file that pins this object, or one in this folder', repeatable)
    .option('--hash <hash>', 'with a file of this hash, or with this top hash', repeatable)
    .option('--since <date>', 'made on or after this month, day or time; UTC unless it names a zone')
    .option('--until <date>', 'made on or before it')
    .option('--all-revisions', "search every revision, and not only each package's latest")
    .option('--uris', "print only each revision's URI, for another command to read");

  const index = defineCommand<IndexFlags>(program, {
    usage: 'index [registry]',
    summary: 'Bring the index that makes "find" fast up to date',
    examples: ['baler index s3://lab-data'],
    run: async ([registry], flags, invocation) =>
      (await import('../inspect/run-search.ts')).runIndex(registry ?? flags.registry, flags, invocation),
  }).option('--rebuild', 'make it again from every manifest');
  for (const command of [find, index]) addRegistryOption(command);
}

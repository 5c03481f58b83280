import type { Command } from 'commander';
import { defineCommand } from '../command.ts';
import type { CopyFlags } from '../curate/run-copy.ts';
import { addRegistryOption } from '../inspect/package-flags.ts';

export function register(program: Command): void {
  const copy = defineCommand<CopyFlags>(program, {
    usage: 'copy <package> <registry>',
    summary: 'Copy a revision to another registry, or give it another name',
    examples: [
      'baler copy rnaseq/r1 s3://lab-curated --registry lab-staging --with-data s3://lab-curated/rnaseq/r1/',
      "baler copy 'quilt+s3://lab-data#package=runs/r1@6f4b75' s3://lab-data --name papers/liver",
    ],
    run: async ([pkg = '', registry = ''], flags, invocation) =>
      (await import('../curate/run-copy.ts')).runCopy(pkg, registry, flags, invocation),
  });
  addRegistryOption(copy)
    .option('--name <team/name>', "the copy's name (default: the same)")
    .option('--with-data <folder>', 'have S3 copy the files into this folder, and pin the copies')
    .option('--repin', 'repoint the manifest even if other packages of that registry share it')
    .option('-m, --message <text>', "the copy's message (default: the same)")
    .option('--workflow <id>', 'a workflow of the target registry; "" for none');
}

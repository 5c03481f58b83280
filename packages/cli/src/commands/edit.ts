import type { Command } from 'commander';
import { defineCommand, repeatable } from '../command.ts';
import type { EditFlags } from '../edit/flags.ts';
import { addRegistryOption } from '../inspect/package-flags.ts';

export function register(program: Command): void {
  const command = defineCommand<EditFlags>(program, {
    usage: 'edit <package>',
    summary: "Change a package's metadata or files, copying no data",
    examples: [
      "baler edit 'quilt+s3://lab-data#package=runs/r1' --set project=LIVER -m 'Correct the project'",
      'baler edit runs/r1 --registry lab-data --drop scratch/ --add README.md=notes.md',
      'baler edit study/all --registry lab-data --create --add r1/=runs/r1 --add r2/=runs/r2',
    ],
    run: async ([pkg = ''], flags, invocation) =>
      (await import('../edit/run-edit.ts')).runEdit(pkg, flags, invocation),
  });
  addRegistryOption(command)
    .option('--parent <hash>', 'fail unless this revision is the latest')
    .option('--create', 'start from nothing, in place of the latest revision')
    .option('-m, --message <text>', "the revision's message")
    .option('--workflow <id>', 'a workflow of the registry; "" for none (default: the edited revision\'s)')
    .option('--dry-run', 'check, but hash and write nothing')
    .option('--file-metadata <file>', 'give files metadata from a CSV, TSV or workbook, local or in S3')
    .optionsGroup('Options that may be repeated:')
    .option('--set <key=text>', 'set a key of the metadata to text', repeatable)
    .option('--set-json <key=json>', 'set it to a number, a list or any other JSON', repeatable)
    .option('--unset <key>', 'remove a key of the metadata', repeatable)
    .option('--add <key=source>', 'add an S3 object or folder/, a package or a small local file', repeatable)
    .option('--drop <glob>', 'leave out the files that match, now and in later jobs', repeatable)
    .option(
      '--file-column <name>',
      'a column of --file-metadata that names files (default: path)',
      repeatable,
    )
    .option('--forget <key>', 'let later jobs undo the edit of a key, a file or a glob', repeatable);
}

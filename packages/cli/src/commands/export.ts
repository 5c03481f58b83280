import { EXPORT_FORMATS } from '@baler/exchange/formats';
import { type Command, Option } from 'commander';
import { defineCommand } from '../command.ts';
import { addOutputOptions } from '../export/output-options.ts';
import type { ExportFlags } from '../export/run-export.ts';
import { addGlobOptions } from '../inspect/package-flags.ts';

const PACKAGE = "'quilt+s3://lab-data#package=runs/r1'";

export function register(program: Command): void {
  const command = defineCommand<ExportFlags>(program, {
    usage: 'export <package|dir>',
    summary: 'Write a package or a directory as one archive, checksum list or workbook',
    examples: [
      `baler export ${PACKAGE} --format crate.zip -o r1.crate.zip`,
      `baler export ${PACKAGE} --format bagit -o s3://lab-archive/bags/`,
      `baler export ${PACKAGE} --format xlsx -o ro-crate-metadata.xlsx`,
      'baler export results --format eln -o results.eln',
      `baler export ${PACKAGE} --format sha256sums -o - | sha256sum -c`,
    ],
    run: async ([uri = ''], flags, invocation) =>
      (await import('../export/run-export.ts')).runExport(uri, flags, invocation),
  })
    .addOption(
      new Option('--format <format>', 'what to write')
        .choices(Object.keys(EXPORT_FORMATS))
        .makeOptionMandatory(),
    )
    .option('--with-metadata', "add a file with the revision's URI, message and metadata to the archive");
  addGlobOptions(addOutputOptions(command));
}

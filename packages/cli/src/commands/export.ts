import { EXPORT_FORMATS } from '@baler/exchange/formats';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { defineCommand } from '../command.ts';
import type { ExportFlags } from '../export/run-export.ts';
import { addGlobOptions } from '../inspect/package-flags.ts';

const PACKAGE = "'quilt+s3://lab-data#package=runs/r1'";

export function register(program: Command): void {
  const command = defineCommand<ExportFlags>(program, {
    usage: 'export <package>',
    summary: 'Write a package as one archive or checksum list, checking every hash, or as a workbook',
    examples: [
      `baler export ${PACKAGE} --format crate.zip -o r1.crate.zip`,
      `baler export ${PACKAGE} --format bagit -o s3://lab-archive/bags/`,
      `baler export ${PACKAGE} --format xlsx -o ro-crate-metadata.xlsx`,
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
    .requiredOption('-o, --output <where>', 'a file, a folder, an s3:// URL, or - for standard output')
    .option('--force', 'replace an existing output')
    .option('--with-metadata', "add a file with the revision's URI, message and metadata to the archive")
    .option('--info <key=value>', "a line for a bag's bag-info.txt; may be repeated", bagLine);
  addGlobOptions(command);
}

function bagLine(text: string, earlier: ExportFlags['info'] = []): ExportFlags['info'] {
  const [, label, value = ''] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  if (label === undefined) throw new InvalidArgumentError('Write it as in Source-Organization=NAME.');
  return [...earlier, [label, value]];
}

import type { ExportExtras } from '@baler/exchange/formats';
import { type Command, InvalidArgumentError } from 'commander';

export function addOutputOptions(command: Command): Command {
  return command
    .requiredOption('-o, --output <where>', 'a file, a folder, an s3:// URL, or - for standard output')
    .option('--force', 'replace an existing output')
    .option('--info <key=value>', "a line for a bag's bag-info.txt; may be repeated", bagLine);
}

function bagLine(text: string, earlier: ExportExtras['info'] = []): ExportExtras['info'] {
  const [, label, value = ''] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  if (label === undefined) throw new InvalidArgumentError('Write it as in Source-Organization=NAME.');
  return [...earlier, [label, value]];
}

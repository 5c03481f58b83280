import type { Command } from 'commander';
import { defineCommand } from '../command.ts';
import { addStackOption, type StackFlags } from '../stack/stack-flags.ts';

export function register(program: Command): void {
  const command = defineCommand<StackFlags>(program, {
    usage: 'sources [action] [source] [settings...]',
    summary: 'List the sources, or enable, disable, show, set or reset one',
    examples: [
      'baler sources',
      'baler sources enable omics',
      'baler sources show ro-crate',
      'baler sources set ro-crate settle_seconds=120 include_prefixes=s3://lab-data/results/',
      `baler sources set omics defaults='{"registry": "lab-packages"}'`,
      'baler sources reset omics defaults',
    ],
    run: async (args, flags, invocation) =>
      (await import('../stack/run-sources.ts')).runSources(args, flags, invocation),
  });
  addStackOption(command);
}

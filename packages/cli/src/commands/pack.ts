import type { Command } from 'commander';
import { defineCommand } from '../command.ts';
import { addRequestOptions, type PackFlags } from '../pack/request-flags.ts';

export function register(program: Command): void {
  const command = defineCommand<PackFlags>(program, {
    usage: 'pack [folder]',
    summary: 'Package an S3 folder here and now',
    examples: [
      'baler pack s3://lab-data/runs/r1',
      `baler pack s3://lab-data/runs/r1 --name rnaseq/r1 --metadata '{"lane": 2}' --exclude 'work/**'`,
      'baler pack --request message.json --dry-run',
    ],
    run: async ([folder], flags, invocation) =>
      (await import('../pack/run-pack.ts')).runPack(folder, flags, invocation),
  });
  addRequestOptions(command).option('--dry-run', 'check and list, but hash and write nothing');
}

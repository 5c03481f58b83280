import type { Command } from 'commander';
import { defineCommand, type Invocation, type Verdict } from '../command.ts';
import { addRequestOptions, type PackFlags } from '../pack/request-flags.ts';

const STACK_FLAG = [
  '--stack <name>',
  'follow the recipes of this stack, or of "local"; BALER_STACK is not used',
] as const;

export function register(program: Command): void {
  const command = defineCommand<PackFlags>(program, {
    usage: 'pack [folder]',
    summary: 'Package an S3 folder here and now',
    examples: [
      'baler pack s3://lab-data/runs/r1',
      `baler pack s3://lab-data/runs/r1 --name rnaseq/r1 --metadata '{"lane": 2}' --exclude 'work/**'`,
      'baler pack --request message.json --dry-run',
    ],
    run: ([folder], flags, invocation) => packHere(folder, flags, invocation, flags.stack !== undefined),
  });
  addRequestOptions(command)
    .option('--dry-run', 'check and list, but hash and write nothing')
    .option(...STACK_FLAG);

  const push = defineCommand<PackFlags>(program, {
    usage: 'push <dir> [folder]',
    summary: 'Upload a directory, and package exactly its files',
    examples: ["baler push results s3://lab-staging/runs/r1 --name rnaseq/r1 --exclude 'work/'"],
    run: async ([dir = '', folder], flags, invocation) =>
      (await import('../push/run-push.ts')).runPush(dir, folder, flags, invocation),
  });
  addRequestOptions(push)
    .option('--dry-run', 'say what S3 lacks, and upload nothing')
    .option(...STACK_FLAG);
}

export async function packHere(
  folder: string | undefined,
  flags: PackFlags,
  invocation: Invocation,
  usesStack: boolean,
): Promise<Verdict> {
  return usesStack
    ? (await import('../stack/run-pack-on-stack.ts')).runPackOnStack(folder, flags, invocation)
    : (await import('../pack/run-pack.ts')).runPack(folder, flags, invocation);
}

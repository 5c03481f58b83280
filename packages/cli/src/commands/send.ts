import { type Command, Option } from 'commander';
import { defineCommand } from '../command.ts';
import { addRequestOptions, type PackFlags } from '../pack/request-flags.ts';
import type { SendFlags } from '../stack/run-jobs.ts';
import { addWaitOptions } from '../stack/stack-flags.ts';

export function register(program: Command): void {
  const command = defineCommand<SendFlags & PackFlags>(program, {
    usage: 'send [folder]',
    summary: 'Queue a request for a stack to package',
    examples: ['baler send s3://lab-data/runs/r1 --wait', 'baler send --request message.json --stack Baler'],
    async run([folder], flags, invocation) {
      if (flags.dryRun) return (await import('../pack/run-pack.ts')).runPack(folder, flags, invocation);
      const { runSend } = await import('../stack/run-jobs.ts');
      return runSend(folder, flags, invocation);
    },
  });
  addWaitOptions(addRequestOptions(command)).addOption(
    new Option('--dry-run', 'check and list with your own credentials, and queue nothing').conflicts('wait'),
  );
}

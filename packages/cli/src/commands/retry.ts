import type { Command } from 'commander';
import { defineCommand } from '../command.ts';
import { addWaitOptions, type WaitFlags } from '../stack/stack-flags.ts';

export function register(program: Command): void {
  const command = defineCommand<WaitFlags>(program, {
    usage: 'retry <id>',
    summary: 'Run a failed or ignored job again',
    examples: ['baler retry 5f0c1b9e-7c3a-4d52-9a41-2e6b8d7f1c30 --wait'],
    async run([id = ''], flags, invocation) {
      const { runRetry } = await import('../stack/run-jobs.ts');
      return runRetry(id, flags, invocation);
    },
  });
  addWaitOptions(command);
}

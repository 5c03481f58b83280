import type { Command } from 'commander';
import { defineCommand } from '../command.ts';
import { addWaitOptions, type WaitFlags } from '../stack/stack-flags.ts';

export function register(program: Command): void {
  const command = defineCommand<WaitFlags>(program, {
    usage: 'job <id>',
    summary: 'Say what happened to a job, or wait for it',
    examples: ['baler job 5f0c1b9e-7c3a-4d52-9a41-2e6b8d7f1c30 --wait'],
    async run([id = ''], flags, invocation) {
      const { runJob } = await import('../stack/run-jobs.ts');
      return runJob(id, flags, invocation);
    },
  });
  addWaitOptions(command);
}

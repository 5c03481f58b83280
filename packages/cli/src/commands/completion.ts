import type { Command } from 'commander';
import { defineCommand, UsageError } from '../command.ts';
import { COMPLETION_SCRIPTS } from '../completion/scripts.ts';

export function register(program: Command): void {
  const shells = Object.keys(COMPLETION_SCRIPTS);
  const command = defineCommand(program, {
    usage: 'completion <shell>',
    summary: `Print the script that completes commands and flags in ${shells.join(', ')}`,
    examples: [
      'eval "$(baler completion bash)"',
      'source <(baler completion zsh)',
      'baler completion fish | source',
    ],
    async run([shell = ''], _flags, { output }) {
      const lines = COMPLETION_SCRIPTS[shell]?.(program);
      if (!lines) throw new UsageError(`Name a shell: ${shells.join(', ')}.`);
      await output.result({ shell, script: `${lines.join('\n')}\n` }, lines);
      return 'ok';
    },
  });
  command.registeredArguments[0]?.choices(shells);
}

import type { Command } from 'commander';
import { takesAwsProfile } from './aws-flags.ts';

const SWITCH = /^--(json|no-sign-request)$/;
const WITH_VALUE = /^--(stack|registry|profile|region|endpoint-url)(=|$)/;

/**
 * Lets the flags that many commands share stand before a command's name, as in `baler --json watch ls`, by
 * moving them behind it. The command still decides whether it takes them.
 */
export function withSharedFlagsMoved(program: Command, args: readonly string[]): string[] {
  const rest = [...args];
  const names: string[] = [];
  const flags: string[] = [];
  let command = program;
  while (command.commands.length > 0) {
    const [word = ''] = rest;
    const named = command.commands.find((candidate) => candidate.name() === word);
    if (named) names.push(...rest.splice(0, 1));
    else if (SWITCH.test(word)) flags.push(...rest.splice(0, 1));
    else if (WITH_VALUE.test(word)) flags.push(...rest.splice(0, word.includes('=') ? 1 : 2));
    // No command is named, and that is the fault to report.
    else return [...names, ...rest];
    command = named ?? command;
  }
  // Before the name it is the AWS CLI's flag, which must be refused and not be taken for a crate's profile.
  if (flags.some((flag) => /^--profile(=|$)/.test(flag)) && !takesAwsProfile(command)) return [...args];
  return [...names, ...flags, ...rest];
}

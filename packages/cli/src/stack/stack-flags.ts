import { DEFAULT_JOB_WAIT_SECONDS } from '@baler/service/limits';
import { type Command, Option } from 'commander';
import { repeatable, wholeNumber } from '../command.ts';

export interface StackFlags {
  readonly stack?: string | undefined;
}

/** For every command that needs a stack. Its `run` then calls `openStack`. */
export function addStackOption(command: Command): Command {
  return command.option(
    '--stack <name>',
    'the CloudFormation stack (default: BALER_STACK, or the variables that "baler local" prints)',
  );
}

export interface UnsetFlags {
  readonly unset?: readonly string[];
}

/** For the commands that change a stored setting. */
export function addUnsetOption(command: Command): Command {
  return command.option(
    '--unset <name>',
    'a setting or request field to clear before the other flags apply, as --json spells it; may be repeated',
    repeatable,
  );
}

const MAX_WAIT_SECONDS = 7 * 86_400;

export interface WaitFlags extends StackFlags {
  readonly wait?: true;
  readonly timeout?: number;
}

/** For the commands that can follow a job. */
export function addWaitOptions(command: Command): Command {
  return addStackOption(command)
    .option('--wait', 'follow the job until it ends')
    .addOption(
      new Option('--timeout <seconds>', `wait, for this long at most (default: ${DEFAULT_JOB_WAIT_SECONDS})`)
        .argParser(wholeNumber(0, MAX_WAIT_SECONDS))
        .implies({ wait: true }),
    );
}

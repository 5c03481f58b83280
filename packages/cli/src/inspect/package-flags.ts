import { type Command, Option } from 'commander';
import { repeatable } from '../command.ts';

export interface RegistryFlags {
  /** From `--registry`, or else BALER_REGISTRY. Give it to `namedPackage` with each PACKAGE. */
  readonly registry?: string | undefined;
}

/** For every command that takes a PACKAGE. Never for one that packages a folder, which the variable must not steer. */
export function addRegistryOption(command: Command): Command {
  return command.addOption(
    new Option('--registry <bucket>', 'where to look up a name such as runs/r1').env('BALER_REGISTRY'),
  );
}

export function addGlobOptions(command: Command): Command {
  return addRegistryOption(command)
    .option('--include <glob>', 'only the files that match; may be repeated', repeatable)
    .option('--exclude <glob>', 'leave out the files that match; may be repeated', repeatable);
}

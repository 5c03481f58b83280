import { parsePackageUri } from '@baler/manifest';
import { type CheckWarning, parameterWarnings } from '@baler/registry';

/** Warnings about any of a command's arguments that is a package's URI, whatever the command does with it. */
export function ignoredParameters(args: readonly string[]): CheckWarning[] {
  return args.flatMap((text) => {
    try {
      return parameterWarnings(parsePackageUri(text));
    } catch {
      // It is some other argument, or else the command itself says what is wrong with it.
      return [];
    }
  });
}

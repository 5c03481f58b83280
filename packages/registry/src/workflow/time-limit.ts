import { Script } from 'node:vm';
import { PackagingError } from '@baler/store';

/** For each step that runs a registry's rules. Sound rules need a small fraction of it. */
export const MAX_CHECK_MS = 10_000;

/**
 * Runs synchronous work, and stops it at the limit, even inside a regular expression. node:vm serves only
 * as the timer: the work is our own code.
 */
export function withinTimeLimit<Result>(
  task: string,
  limitMs: number,
  work: () => Result,
  rules = "the workflow's rules",
): Result {
  try {
    return new Script('work()').runInNewContext({ work }, { timeout: limitMs });
  } catch (error) {
    if (!isTimeout(error)) throw error;
    throw new PackagingError(
      'LimitExceeded',
      `${task} took more than ${limitMs / 1000} seconds. Simplify ${rules}; ` +
        'the usual cause is a pattern that repeats a repetition, such as (a+)+.',
    );
  }
}

/** The error belongs to the script's context, so it is no instance of our Error. */
function isTimeout(error: unknown): boolean {
  return (
    typeof error === 'object' &&
    error !== null &&
    'code' in error &&
    error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT'
  );
}

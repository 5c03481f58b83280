import { PackagingError } from '../messages/errors.ts';
import { excerpt } from '../messages/wording.ts';
import { compileGlob, expandBraces, GlobError, type SplitKey, splitKey } from './glob.ts';

/** In one list, with each {a,b} choice counted as a glob. */
export const MAX_GLOBS = 256;
export const MAX_GLOB_LENGTH = 512;

/** Keeps the keys that match `include`, or all if that is empty, and do not match `exclude`. */
export function keyFilter(
  include: readonly string[],
  exclude: readonly string[],
): (logicalKey: string) => boolean {
  if (include.length === 0 && exclude.length === 0) return () => true;
  const isIncluded = include.length === 0 ? () => true : compileGlobs('include', include);
  const isExcluded = compileGlobs('exclude', exclude);
  return (logicalKey) => {
    const key = splitKey(logicalKey);
    return isIncluded(key) && !isExcluded(key);
  };
}

export function compileGlobs(field: string, globs: readonly string[]): (key: SplitKey) => boolean {
  const matchers: ((key: SplitKey) => boolean)[] = [];
  for (const glob of globs) {
    const subject = `The glob ${excerpt(glob)} in "${field}"`;
    if (glob.length > MAX_GLOB_LENGTH) {
      throw new PackagingError(
        'LimitExceeded',
        `${subject} is over ${MAX_GLOB_LENGTH} characters. Shorten it.`,
      );
    }
    for (const choice of expandBraces(glob)) {
      if (matchers.length === MAX_GLOBS) {
        throw new PackagingError(
          'LimitExceeded',
          `"${field}" has over ${MAX_GLOBS} globs, counting each {a,b} choice. Use fewer, wider ones.`,
        );
      }
      try {
        matchers.push(compileGlob(choice));
      } catch (error) {
        if (!(error instanceof GlobError)) throw error;
        throw new PackagingError('InvalidRequest', `${subject} ${error.message}`);
      }
    }
  }
  return (key) => matchers.some((matches) => matches(key));
}

import { PackagingError } from '../messages/errors.ts';
import { formatInteger } from '../messages/quantities.ts';
import { excerpt } from '../messages/wording.ts';
import { compileGlob, expandBraces, GlobError, spellingsOf } from './glob.ts';

/** In one list, with each {a,b} choice counted. Every key is tried against each glob that has a wildcard. */
export const MAX_GLOBS = 256;
/** Those without one are looked up, so their number costs a key nothing. */
export const MAX_PLAIN_PATHS = 10_000;
export const MAX_GLOB_LENGTH = 512;

/** The globs of one field. Making it refuses those that are malformed or too many. */
export class GlobList {
  readonly isEmpty: boolean;
  readonly #matchers: { readonly glob: string; readonly matches: (logicalKey: string) => boolean }[] = [];
  readonly #globsBySpelling = new Map<string, Set<string>>();
  readonly #unmatched: Set<string>;

  constructor(field: string, globs: readonly string[]) {
    let plainPaths = 0;
    for (const glob of globs) {
      for (const compiled of compileChoices(field, glob)) {
        if (typeof compiled === 'function') this.#matchers.push({ glob, matches: compiled });
        else {
          plainPaths += 1;
          for (const spelling of compiled)
            this.#globsBySpelling.set(spelling, (this.#globsBySpelling.get(spelling) ?? new Set()).add(glob));
        }
        if (this.#matchers.length > MAX_GLOBS) throw tooMany(field, `${MAX_GLOBS} globs with wildcards`);
        if (plainPaths > MAX_PLAIN_PATHS) throw tooMany(field, `${formatInteger(MAX_PLAIN_PATHS)} paths`);
      }
    }
    this.isEmpty = globs.length === 0;
    this.#unmatched = new Set(globs);
  }

  matches(logicalKey: string): boolean {
    return (
      this.#matchers.some(({ matches }) => matches(logicalKey)) || this.#plainMatches(logicalKey).length > 0
    );
  }

  /** Takes the globs that match the key out of `unmatched`. */
  see(logicalKey: string): void {
    if (this.#unmatched.size === 0) return;
    for (const { glob, matches } of this.#matchers)
      if (this.#unmatched.has(glob) && matches(logicalKey)) this.#unmatched.delete(glob);
    for (const globs of this.#plainMatches(logicalKey))
      for (const glob of globs) this.#unmatched.delete(glob);
  }

  /** The globs that match none of the keys seen so far. */
  get unmatched(): string[] {
    return [...this.#unmatched];
  }

  /** The globs with no wildcard that match the key, by the spelling that they share. */
  #plainMatches(logicalKey: string): Set<string>[] {
    if (this.#globsBySpelling.size === 0) return [];
    return spellingsOf(logicalKey).flatMap((spelling) => this.#globsBySpelling.get(spelling) ?? []);
  }
}

/** Keeps the keys that match `include`, or all if that is empty, and do not match `exclude`. */
export function keyFilter(
  include: readonly string[],
  exclude: readonly string[],
): (logicalKey: string) => boolean {
  const lists = { include: new GlobList('include', include), exclude: new GlobList('exclude', exclude) };
  return (key) => isKeptBy(lists, key);
}

export function isKeptBy(
  { include, exclude }: Record<'include' | 'exclude', GlobList>,
  key: string,
): boolean {
  return (include.isEmpty || include.matches(key)) && !exclude.matches(key);
}

function* compileChoices(field: string, glob: string): Generator<ReturnType<typeof compileGlob>> {
  const refusal = (code: 'LimitExceeded' | 'InvalidRequest', problem: string): PackagingError =>
    new PackagingError(code, `The glob ${excerpt(glob)} in "${field}" ${problem}`);
  if (glob.length > MAX_GLOB_LENGTH)
    throw refusal('LimitExceeded', `is over ${MAX_GLOB_LENGTH} characters. Shorten it.`);
  try {
    for (const choice of expandBraces(glob)) yield compileGlob(choice);
  } catch (error) {
    throw error instanceof GlobError ? refusal('InvalidRequest', error.message) : error;
  }
}

function tooMany(field: string, what: string): PackagingError {
  return new PackagingError(
    'LimitExceeded',
    `"${field}" has over ${what}, counting each {a,b} choice. Use fewer, wider globs.`,
  );
}

import { AbridgedList, GlobList, isKeptBy, PackagingError, quote } from '@baler/store';
import type { Revision } from './resolve.ts';

/** They match whole logical keys, as a request's do. */
export interface Globs {
  /** Only the files that match one of these. */
  readonly include?: readonly string[] | undefined;
  /** None of the files that match one of these. */
  readonly exclude?: readonly string[] | undefined;
}

/** The files of a revision that its `path` and the globs leave. */
export class Selection {
  /** The globs in words. Empty when there are none. */
  readonly description: string;
  readonly #revision: Pick<Revision, 'name' | 'path'>;
  readonly #flags: readonly string[];
  readonly #lists: Readonly<Record<keyof Globs, GlobList>>;
  #hasSeenPath = false;
  #hasSeenSelected = false;

  constructor(revision: Pick<Revision, 'name' | 'path'>, { include = [], exclude = [] }: Globs) {
    this.#revision = revision;
    this.#lists = { include: new GlobList('include', include), exclude: new GlobList('exclude', exclude) };
    this.#flags = asFlags(include, exclude);
    this.description = this.#flags.join(' ');
  }

  has(logicalKey: string): boolean {
    return this.#isInPath(logicalKey) && this.#isKept(logicalKey);
  }

  /** As `has`, and notes the key for `refuseUnmatched`. */
  see(logicalKey: string): boolean {
    if (!this.#isInPath(logicalKey)) return false;
    const isKept = this.#isKept(logicalKey);
    this.#hasSeenPath = true;
    this.#hasSeenSelected ||= isKept;
    this.#lists.include.see(logicalKey);
    this.#lists.exclude.see(logicalKey);
    return isKept;
  }

  /** Call once every key has been seen. A mistyped glob would otherwise hand out too little, or too much. */
  refuseUnmatched(): void {
    const { name, path } = this.#revision;
    const refuse = (what: string): never => {
      throw new PackagingError(
        'NoSuchPath',
        `${name} has no ${what}. Check the spelling against its files, which "baler ls" lists for a package.`,
      );
    };
    const file = path === undefined ? 'file' : `file in ${quote(path)}`;
    if (path !== undefined && !this.#hasSeenPath) refuse(`file or folder ${quote(path)}`);
    const unmatched = asFlags(this.#lists.include.unmatched, this.#lists.exclude.unmatched);
    if (unmatched.length > 0) refuse(`${file} that matches ${AbridgedList.of(unmatched)}`);
    if (this.description !== '' && !this.#hasSeenSelected)
      refuse(`${file} that is left by ${AbridgedList.of(this.#flags)}`);
  }

  #isKept(logicalKey: string): boolean {
    return isKeptBy(this.#lists, logicalKey);
  }

  #isInPath(logicalKey: string): boolean {
    const { path } = this.#revision;
    return path === undefined || logicalKey === path || logicalKey.startsWith(`${path}/`);
  }
}

function asFlags(include: readonly string[], exclude: readonly string[]): string[] {
  return Object.entries({ include, exclude }).flatMap(([flag, globs]) =>
    globs.map((glob) => `--${flag} ${JSON.stringify(glob)}`),
  );
}

import { keyFilter, PackagingError, quote } from '@baler/store';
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
  readonly #isKept: (logicalKey: string) => boolean;
  #unmatched: readonly { readonly words: string; readonly matches: (logicalKey: string) => boolean }[];
  #hasSeenPath = false;
  #hasSeenSelected = false;

  constructor(revision: Pick<Revision, 'name' | 'path'>, { include = [], exclude = [] }: Globs) {
    const named = (flag: string) => (glob: string) => ({
      words: `${flag} ${JSON.stringify(glob)}`,
      matches: keyFilter([glob], []),
    });
    this.#revision = revision;
    this.#isKept = keyFilter(include, exclude);
    this.#unmatched = [...include.map(named('--include')), ...exclude.map(named('--exclude'))];
    this.description = this.#unmatched.map(({ words }) => words).join(' ');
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
    if (this.#unmatched.length > 0)
      this.#unmatched = this.#unmatched.filter(({ matches }) => !matches(logicalKey));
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
    if (this.#unmatched.length > 0)
      refuse(`${file} that matches ${this.#unmatched.map(({ words }) => words).join(' or ')}`);
    if (this.description !== '' && !this.#hasSeenSelected)
      refuse(`${file} that is left by ${this.description}`);
  }

  #isInPath(logicalKey: string): boolean {
    const { path } = this.#revision;
    return path === undefined || logicalKey === path || logicalKey.startsWith(`${path}/`);
  }
}

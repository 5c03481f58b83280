import { compareCodePoints, compareLogicalKeys } from '@baler/manifest';
import { AbridgedList, ExternalSort, quote, type Scratch } from '@baler/store';
import type { CheckWarning, Finding } from './reports.ts';

/** What a check found, however much that is. Add in any order, then read in manifest order. */
export class Findings<Kind extends string> {
  readonly #rows: ExternalSort<Finding<Kind>>;
  readonly #counts = new Map<Kind, number>();

  constructor(scratch: Scratch) {
    this.#rows = new ExternalSort(
      (a, b) => compareLogicalKeys(a.logical_key, b.logical_key) || compareCodePoints(a.kind, b.kind),
      scratch,
    );
  }

  add(kind: Kind, logicalKey: string, reason?: string): Promise<void> {
    this.#counts.set(kind, this.count(kind) + 1);
    return this.#rows.add([{ logical_key: logicalKey, kind, ...(reason && { reason }) }]);
  }

  count(...kinds: readonly Kind[]): number {
    return kinds.reduce((sum, kind) => sum + (this.#counts.get(kind) ?? 0), 0);
  }

  of<Wanted extends Kind>(...kinds: readonly Wanted[]): AsyncIterable<Finding<Wanted>> {
    return { [Symbol.asyncIterator]: () => this.#select(kinds) };
  }

  keys(kind: Kind): AsyncIterable<string> {
    return { [Symbol.asyncIterator]: () => keysOf(this.#select([kind])) };
  }

  async abridged(...kinds: readonly Kind[]): Promise<AbridgedList> {
    const keys = new AbridgedList();
    for await (const { logical_key } of this.#select(kinds)) keys.add(quote(logical_key));
    return keys;
  }

  async *#select<Wanted extends Kind>(kinds: readonly Wanted[]): AsyncGenerator<Finding<Wanted>> {
    if (this.count(...kinds) === 0) return;
    for await (const row of this.#rows) {
      const kind = kinds.find((wanted) => wanted === row.kind);
      if (kind !== undefined) yield { ...row, kind };
    }
  }
}

async function* keysOf(findings: AsyncIterable<Finding<string>>): AsyncGenerator<string> {
  for await (const { logical_key } of findings) yield logical_key;
}

export function misrecordedWarnings(files: AbridgedList): CheckWarning[] {
  if (files.count === 0) return [];
  const message =
    "These files are intact, but the manifest has a wrong hash for them, of a kind that Quilt's packaging engine " +
    `writes for small files (a plain SHA-256, or a multipart checksum hashed again): ${files}. ` +
    'quilt3 will not verify them. Package the folder again to get the right hashes.';
  return [{ code: 'MisrecordedHash', message }];
}

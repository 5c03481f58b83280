import { AbridgedList, ExternalSort, quote, type Scratch, type Warning } from '@baler/store';

type FoldedKey = readonly [folded: string, key: string];

/** Equal for names that macOS or Windows would store as one file. */
function foldKey(key: string): string {
  return key.normalize('NFC').toLowerCase();
}

export async function lookalikeWarnings(
  entries: AsyncIterable<{ readonly logicalKey: string }>,
  scratch: Scratch,
): Promise<Warning[]> {
  const byFoldedKey = new ExternalSort<FoldedKey>(([a], [b]) => (a < b ? -1 : Number(a > b)), scratch);
  await byFoldedKey.addAll(folded(entries));
  const pairs = new AbridgedList();
  let previous: FoldedKey | undefined;
  for await (const row of byFoldedKey) {
    if (previous?.[0] === row[0]) pairs.add(`${quote(previous[1])} and ${quote(row[1])}`);
    previous = row;
  }
  if (pairs.count === 0) return [];
  const message = `These keys differ only in letter case or Unicode form, so they collide when installed on macOS or Windows: ${pairs}. Rename one of each pair.`;
  return [{ code: 'LookalikeKeys', message }];
}

async function* folded(entries: AsyncIterable<{ readonly logicalKey: string }>): AsyncGenerator<FoldedKey> {
  for await (const { logicalKey } of entries) yield [foldKey(logicalKey), logicalKey];
}

import { createHash, hash } from 'node:crypto';
import * as z from 'zod';
import { type IndexContext, indexFile, readRows, writeRows } from './parquet-file.ts';
import { batchOf, POINTERS, type PointerRow } from './rows.ts';

const USUAL_PART_ROWS = 10_000;
const MAX_PART_ROWS = 50_000;

/** A stretch of the pointers, in the order of S3's listing. */
export const pointerPart = indexFile.extend({ digest: z.string() });

export type PointerPart = z.infer<typeof pointerPart>;

/** Sorts as S3 lists the pointers. */
export function listingKey(name: string, tag: string | number): string {
  return `${name}/${tag}`;
}

/** `onFault` throws, or else that part is left out. */
export async function* readPointers(
  context: IndexContext,
  parts: readonly PointerPart[],
  onFault: (error: unknown) => void,
): AsyncGenerator<Pick<PointerRow, 'top_hash' | 'etag'> & { readonly key: string }> {
  for (const part of parts) {
    try {
      for (const { pkg_name, tag, top_hash, etag } of await readRows<PointerRow>(context, part, [
        'pkg_name',
        'tag',
        'top_hash',
        'etag',
      ]))
        yield { key: listingKey(pkg_name, tag), top_hash, etag };
    } catch (error) {
      onFault(error);
    }
  }
}

/** Gives the parts that hold `rows`, and writes only those that are not among `existing`. */
export async function writePointers(
  context: IndexContext,
  rows: AsyncIterable<PointerRow>,
  existing: readonly PointerPart[],
): Promise<PointerPart[]> {
  const parts: PointerPart[] = [];
  for await (const stretch of inStretches(rows)) {
    const hasher = createHash('sha256');
    for (const row of stretch)
      hasher.update(`${row.pkg_name} ${row.tag} ${+row.timestamp} ${row.top_hash} ${row.etag}\n`);
    const digest = hasher.digest('base64');
    const same = existing.find((part) => part.digest === digest);
    parts.push(same ?? { ...(await writeRows(context, POINTERS, [batchOf(stretch)])), digest });
  }
  return parts;
}

/** Where a stretch ends depends on the pointer's name and not on its number, so a new pointer changes one stretch. */
async function* inStretches(rows: AsyncIterable<PointerRow>): AsyncGenerator<PointerRow[]> {
  let stretch: PointerRow[] = [];
  for await (const row of rows) {
    const lot = hash('sha256', listingKey(row.pkg_name, row.tag), 'buffer').readUInt32BE();
    if (stretch.push(row) < MAX_PART_ROWS && lot % USUAL_PART_ROWS !== 0) continue;
    yield stretch;
    stretch = [];
  }
  if (stretch.length > 0) yield stretch;
}

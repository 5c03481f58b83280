import { createHash } from 'node:crypto';
import { evenBlocks } from '@baler/store';
import { OUTPUT_BLOCK_BYTES } from '../zip/write-zip.ts';
import type { ExportSource } from './source.ts';

const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r' };

/** What `sha256sum` prints. A package's own hashes are of chunks, so every file is read. */
export async function checksumList(source: ExportSource): Promise<AsyncIterable<Uint8Array>> {
  return evenBlocks(lines(source), OUTPUT_BLOCK_BYTES);
}

/** A list that stops early still passes `sha256sum -c`, so no line leaves until every file has been read. */
async function* lines(source: ExportSource): AsyncGenerator<Uint8Array> {
  const spooled = source.spool<readonly [number, string]>();
  for await (const { entry, bytes } of source.files(source.from.entries)) {
    const hash = createHash('sha256');
    for await (const block of bytes) hash.update(block);
    await spooled.add([[source.done.files, checksumLine(hash.digest('hex'), entry.logicalKey)]]);
  }
  for await (const [, line] of spooled) yield Buffer.from(line);
}

function checksumLine(digest: string, logicalKey: string): string {
  // A bare "-" would be read as standard input.
  const path = logicalKey === '-' ? './-' : logicalKey;
  const escaped = path.replace(/[\\\n\r]/g, (character) => ESCAPES[character] ?? character);
  return `${escaped === path ? '' : '\\'}${digest}  ${escaped}\n`;
}

import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../messages/errors.ts';
import { quote } from '../messages/wording.ts';
import type { Scratch } from '../ports/engine.ts';

const SORT_RUN_ROWS = 25_000;

/** Where one block lies in the file. */
interface Extent {
  readonly start: number;
  readonly length: number;
}

/** Scratch space in the system's temporary directory, which a job that never spills never touches. */
export function diskScratch(runRows = SORT_RUN_ROWS): Scratch {
  let opening: Promise<FileHandle> | undefined;
  let size = 0;
  return {
    runRows,
    async spill(blocks) {
      opening ??= openNameless();
      const file = await opening;
      const extents: Extent[] = [];
      for await (const block of blocks) {
        const bytes = Buffer.from(block);
        const start = size;
        size += bytes.length;
        extents.push({ start, length: bytes.length });
        await writeNameless(file, start, bytes);
      }
      return () => readBlocks(file, extents);
    },
    async dispose() {
      const file = await opening?.catch(() => undefined);
      await file?.close();
    },
  };
}

/**
 * The system frees a file that has no name when its process ends, however that happens. Lambda hands the disk
 * of a killed invocation to the next one, which is often the same job's retry.
 */
export async function openNameless(): Promise<FileHandle> {
  const path = join(tmpdir(), `baler-scratch-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600).catch(explainFault);
  await unlink(path);
  return file;
}

/** A disk that is nearly full takes part of a write, and refuses only the next. */
export async function writeNameless(file: FileHandle, start: number, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    done += (await file.write(bytes, done, bytes.length - done, start + done).catch(explainFault))
      .bytesWritten;
  }
}

/** It is left worth another try, since other jobs may be what fills the disk. */
function explainFault(cause: unknown): never {
  throw new Error(
    `Cannot write in the temporary directory ${quote(tmpdir())} (${messageOf(cause)}). ` +
      'Make room there, or set TMPDIR to a directory that has some.',
    { cause },
  );
}

async function* readBlocks(file: FileHandle, extents: readonly Extent[]): AsyncGenerator<string> {
  for (const { start, length } of extents) {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, start);
    if (bytesRead < length) throw new Error(`The scratch file gave ${bytesRead} of ${length} bytes.`);
    yield buffer.toString();
  }
}

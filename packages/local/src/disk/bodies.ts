import { randomUUID } from 'node:crypto';
import { createReadStream, mkdirSync, readdirSync, rm } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Extent } from './rows.ts';

const READ_BYTES = 256 * 1024;

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** The files that hold objects' bytes. Each is written once, before any row names it, and is never changed. */
export class Bodies {
  readonly #folder: string;
  /** How many rows and running requests need each file. */
  readonly #users = new Map<string, number>();

  constructor(folder: string) {
    this.#folder = folder;
    mkdirSync(folder, { recursive: true });
  }

  pathOf(file: string): string {
    return join(this.#folder, file);
  }

  isUsed(file: string): boolean {
    return this.#users.has(file);
  }

  keep(files: readonly string[]): void {
    for (const file of files) this.#users.set(file, (this.#users.get(file) ?? 0) + 1);
  }

  release(files: readonly string[]): void {
    for (const file of files) {
      const users = (this.#users.get(file) ?? 0) - 1;
      if (users > 0) this.#users.set(file, users);
      else this.#delete(file);
    }
  }

  isEmpty(): boolean {
    return readdirSync(this.#folder).length === 0;
  }

  /** Deletes the files of writes that a crash cut short. */
  deleteUnused(): void {
    for (const file of readdirSync(this.#folder)) if (!this.isUsed(file)) this.#delete(file);
  }

  /** Writes a new file, which is deleted again unless `use` commits a row that names it. */
  async write<Result>(
    bytes: AsyncIterable<Uint8Array>,
    use: (file: string) => Promise<Result>,
  ): Promise<Result> {
    const file = randomUUID();
    this.keep([file]);
    try {
      await writeFile(this.pathOf(file), bytes, { flag: 'wx' });
      return await use(file);
    } finally {
      this.release([file]);
    }
  }

  /** Lends a range of an object's bytes to `use`. They stay readable even if the object is deleted meanwhile. */
  async read<Result>(
    extents: readonly Extent[],
    range: ByteRange,
    use: (bytes: AsyncIterable<Uint8Array>) => Promise<Result>,
  ): Promise<Result> {
    const wanted = [...extentsIn(extents, range)];
    const files = wanted.map(({ file }) => file);
    this.keep(files);
    try {
      return await use(this.#bytesOf(wanted));
    } finally {
      this.release(files);
    }
  }

  async *#bytesOf(extents: readonly Extent[]): AsyncGenerator<Uint8Array> {
    for (const { file, offset = 0, size } of extents) {
      const path = this.pathOf(file);
      const stream = createReadStream(path, {
        start: offset,
        end: offset + size - 1,
        highWaterMark: READ_BYTES,
      });
      yield* stream;
      if (stream.bytesRead !== size) throw new Error(`${path} has lost its end. Upload the object again.`);
    }
  }

  #delete(file: string): void {
    this.#users.delete(file);
    // One that cannot be deleted now is found again at the next start.
    rm(this.pathOf(file), () => undefined);
  }
}

function* extentsIn(extents: readonly Extent[], { start, end }: ByteRange): Generator<Extent> {
  let position = 0;
  for (const { file, offset = 0, size } of extents) {
    const [from, to] = [Math.max(0, start - position), Math.min(size, end - position)];
    if (from < to) yield { file, offset: offset + from, size: to - from };
    position += size;
  }
}

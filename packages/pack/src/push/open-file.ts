import type { BigIntStats } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { type ChunkedHashType, chunkCount, chunkRange, combineChunks, digestOfChunk } from '@baler/manifest';
import { type Chunk, forEachConcurrently } from '@baler/store';
import { diskFault, unreadableFile } from './walk-directory.ts';

const MAX_BYTES_HELD = 128 * 1024 ** 2;
const CHUNKS_HASHED_AT_ONCE = 4;

/** Bounds the chunks in memory, of all files together. One that is larger than the whole budget goes alone. */
export class MemoryBudget {
  #heldBytes = 0;
  readonly #waiting: { readonly bytes: number; readonly admit: () => void }[] = [];

  async spend<Result>(bytes: number, work: () => Promise<Result>): Promise<Result> {
    await new Promise<void>((admit) => {
      this.#waiting.push({ bytes, admit });
      this.#admit();
    });
    try {
      return await work();
    } finally {
      this.#heldBytes -= bytes;
      this.#admit();
    }
  }

  #admit(): void {
    for (let next = this.#waiting[0]; next; next = this.#waiting[0]) {
      if (this.#heldBytes > 0 && this.#heldBytes + next.bytes > MAX_BYTES_HELD) return;
      this.#heldBytes += next.bytes;
      this.#waiting.shift()?.admit();
    }
  }
}

/** A local file as it was when it was opened. */
export class OpenFile {
  readonly size: number;
  readonly #path: string;
  readonly #handle: FileHandle;
  readonly #opened: BigIntStats;
  readonly #type: ChunkedHashType;
  readonly #budget: MemoryBudget;

  private constructor(
    path: string,
    handle: FileHandle,
    opened: BigIntStats,
    type: ChunkedHashType,
    budget: MemoryBudget,
  ) {
    this.size = Number(opened.size);
    this.#path = path;
    this.#handle = handle;
    this.#opened = opened;
    this.#type = type;
    this.#budget = budget;
  }

  static async use<Result>(
    path: string,
    type: ChunkedHashType,
    budget: MemoryBudget,
    work: (file: OpenFile) => Promise<Result>,
  ): Promise<Result> {
    const handle = await open(path).catch(diskFault(path));
    try {
      return await work(new OpenFile(path, handle, await handle.stat({ bigint: true }), type, budget));
    } finally {
      await handle.close();
    }
  }

  /** Lends a chunk with its digest, which is of the very bytes that are lent. */
  withChunk<Result>(chunk: number, use: (content: Chunk) => Promise<Result>): Promise<Result> {
    const { start, end } = chunkRange(this.size, chunk);
    return this.#budget.spend(end - start, async () => {
      const bytes = Buffer.allocUnsafe(end - start);
      for (let filled = 0; filled < bytes.length; ) {
        const { bytesRead } = await this.#handle
          .read(bytes, filled, bytes.length - filled, start + filled)
          .catch(diskFault(this.#path));
        if (bytesRead === 0) throw this.#changed();
        filled += bytesRead;
      }
      return use({ bytes, digest: await digestOfChunk(this.#type, [bytes]) });
    });
  }

  hashOf(digests: readonly string[]): string {
    return combineChunks(this.#type, this.size, this.size === 0 ? [] : digests);
  }

  async hash(signal: AbortSignal): Promise<string> {
    const digests = new Array<string>(chunkCount(this.size));
    const fill = async (chunk: number): Promise<void> => {
      digests[chunk] = await this.withChunk(chunk, async ({ digest }) => digest);
    };
    await forEachConcurrently(digests.keys(), CHUNKS_HASHED_AT_ONCE, fill, signal);
    await this.refuseIfChanged();
    return this.hashOf(digests);
  }

  /** Call it after the last read, and before anything is made of what was read. */
  async refuseIfChanged(): Promise<void> {
    const now = await this.#handle.stat({ bigint: true });
    if (now.size !== this.#opened.size || now.mtimeNs !== this.#opened.mtimeNs) throw this.#changed();
  }

  #changed(): Error {
    return unreadableFile(
      this.#path,
      'changed while it was being read. Wait for whatever writes it, and push again.',
    );
  }
}

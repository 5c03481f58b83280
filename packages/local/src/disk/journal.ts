import {
  appendFileSync,
  closeSync,
  createReadStream,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { splitLines } from '@baler/store';

/** Above the longest line, which is a batch of ten messages or an upload of 10,000 parts. */
const MAX_LINE_CHARS = 256 * 1024 ** 2;
const REWRITE_BLOCK_CHARS = 1024 ** 2;

/**
 * A file of lines, each of which is there whole or not at all. Writes are synchronous, so no other request can come
 * between the check of a condition and its write, and a line has reached the system before anyone is answered.
 */
export class Journal {
  readonly #path: string;
  #file: number;
  /** Up to the last whole line. */
  #bytes = 0;
  #hasBrokenEnd = true;

  constructor(path: string) {
    this.#path = path;
    this.#file = openSync(path, 'a');
  }

  /** Read them all before the first write. A last line that a crash cut short was never acknowledged. */
  async *lines(): AsyncGenerator<string> {
    const { size } = fstatSync(this.#file);
    for await (const line of splitLines(createReadStream(this.#path), MAX_LINE_CHARS)) {
      const end = this.#bytes + Buffer.byteLength(line) + 1;
      if (end > size) return;
      this.#bytes = end;
      yield line;
    }
  }

  append(line: string): void {
    if (this.#hasBrokenEnd) ftruncateSync(this.#file, this.#bytes);
    const bytes = Buffer.from(`${line}\n`);
    // A full disk can take part of the line and then throw.
    this.#hasBrokenEnd = true;
    appendFileSync(this.#file, bytes);
    this.#hasBrokenEnd = false;
    this.#bytes += bytes.length;
  }

  /** Replaces every line in one step. If it throws, the old lines stand. */
  rewrite(lines: Iterable<string>): void {
    const draft = `${this.#path}.draft`;
    rmSync(draft, { force: true });
    const file = openSync(draft, 'a');
    try {
      let block = '';
      for (const line of lines) {
        block += `${line}\n`;
        if (block.length < REWRITE_BLOCK_CHARS) continue;
        appendFileSync(file, block);
        block = '';
      }
      appendFileSync(file, block);
      fsyncSync(file);
      renameSync(draft, this.#path);
    } catch (error) {
      closeSync(file);
      rmSync(draft, { force: true });
      throw error;
    }
    closeSync(this.#file);
    this.#file = file;
    this.#bytes = fstatSync(file).size;
  }

  close(): void {
    closeSync(this.#file);
  }
}

import type { Writable } from 'node:stream';
import { jsonPieces } from './json-text.ts';
import { ProgressLine, type ProgressState, type Screen } from './progress-line.ts';
import { printable, printableLines } from './text.ts';

interface Problem {
  readonly code: string;
  readonly message: string;
}

/**
 * All that a command says. Results go to standard output: as one JSON value under `--json`, otherwise as
 * lines. The rest goes to standard error. Every line is made printable here, so callers escape nothing.
 */
export class Output {
  readonly #json: boolean;
  readonly #stdout: Writable;
  readonly #stderr: Screen;
  readonly #progress: ProgressLine;
  readonly #warnedEarly = new Set<string>();
  #resultStarted = false;
  #readerLeft = false;

  constructor(json: boolean, stdout: Writable, stderr: Screen) {
    this.#json = json;
    this.#stdout = stdout;
    this.#stderr = stderr;
    this.#progress = new ProgressLine(stderr);
  }

  /** A command calls this, `list` or `report` once. */
  async result(value: unknown, lines: readonly string[]): Promise<void> {
    this.#startResult();
    const shown = this.#json ? [JSON.stringify(value)] : lines;
    await this.#write(shown.map((line) => `${printable(line)}\n`).join(''));
  }

  /**
   * A result of any length, streamed. If `items` throws, the JSON array so far is still closed. Gives their number.
   * An item can hold lists of any length too, as in `report`.
   */
  async list<Item extends object>(
    items: AsyncIterable<Item> | Iterable<Item>,
    toLines: (item: Item) => string | AsyncIterable<string>,
  ): Promise<number> {
    let count = 0;
    try {
      for await (const item of items) {
        if (count === 0) this.#startResult();
        count += 1;
        if (this.#json) await this.#writeEach(jsonPieces(item, count === 1 ? '[' : ','), '');
        else await this.#writeEach(toLines(item), '\n');
        if (this.#readerLeft) break;
      }
    } finally {
      if (this.#json && count > 0) await this.#write(']\n');
    }
    if (count === 0) await this.result([], []);
    return count;
  }

  /** A file as the result. A terminal gets it as text, in which only line ends and tabs have an effect. */
  async file(bytes: AsyncIterable<Uint8Array>): Promise<void> {
    this.#startResult();
    const isTerminal = 'isTTY' in this.#stdout && this.#stdout.isTTY === true;
    for await (const piece of isTerminal ? printableLines(bytes) : bytes) {
      await this.#write(piece);
      if (this.#readerLeft) return;
    }
  }

  /** A result that holds lists of any length: its async iterables are streamed as arrays. */
  async report(value: object, lines: AsyncIterable<string> | Iterable<string>): Promise<void> {
    this.#startResult();
    if (!this.#json) return this.#writeEach(lines, '\n');
    await this.#writeEach(jsonPieces(value), '');
    await this.#write('\n');
  }

  /** Reports why the command failed. `value` is its JSON result, unless one was already begun. */
  async failure(error: Problem, value: unknown = { status: 'failed', error }): Promise<void> {
    this.error(error);
    if (!this.#resultStarted) await this.result(value, []);
  }

  /** An error that the command outlives, such as one job's in a worker. */
  error(error: Problem): void {
    this.#problem('error', error);
  }

  warnings(warnings: readonly Problem[]): void {
    for (const warning of warnings)
      if (!this.#warnedEarly.has(warning.message)) this.#problem('warning', warning);
  }

  /** Warnings that should not wait for the result. They are not printed again when it repeats them. */
  earlyWarnings(warnings: readonly Problem[]): void {
    this.warnings(warnings);
    for (const { message } of warnings) this.#warnedEarly.add(message);
  }

  note(line: string): void {
    this.#progress.clear();
    this.#stderr.write(`${printable(line)}\n`);
  }

  /** Cheap to call often: it limits its own rate. */
  progress(state: ProgressState): void {
    this.#progress.update(state);
  }

  /** Later lines of a message are indented, so that none can pass for a message of its own. */
  #problem(severity: string, { code, message }: Problem): void {
    const [first, ...rest] = message.split('\n');
    this.note(`${severity} ${code}: ${first}`);
    for (const line of rest) this.note(`  ${line}`);
  }

  #startResult(): void {
    if (this.#resultStarted) throw new Error('A command printed a second result.');
    this.#resultStarted = true;
  }

  async #writeEach(texts: string | AsyncIterable<string> | Iterable<string>, ending: string): Promise<void> {
    for await (const text of typeof texts === 'string' ? [texts] : texts) {
      await this.#write(printable(text) + ending);
      if (this.#readerLeft) return;
    }
  }

  /** A reader that leaves early, as `head` does, is no failure. */
  async #write(text: string | Uint8Array): Promise<void> {
    this.#progress.clear();
    if (this.#readerLeft || text === '') return;
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) => {
      this.#stdout.write(text, resolve);
    });
    if (!error) return;
    this.#readerLeft = true;
    if (error.code !== 'EPIPE') throw error;
  }
}

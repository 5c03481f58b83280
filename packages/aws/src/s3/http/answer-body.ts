import type { ObjectBody } from '@baler/store';

/** Beyond this many unread bytes, the connection waits for the reader. */
const MAX_WAITING_BYTES = 512 * 1024;

export interface BodySource {
  resume(): void;
  /** The reader has left before the end. */
  abandon(): void;
}

/** An answer's bytes on their way from a connection to their one reader. */
export class AnswerBody implements ObjectBody {
  /** Gives the error that a reader sees when the body does not arrive whole. */
  explain: (cause: Error, receivedBytes: number) => unknown = (cause) => cause;
  readonly #source: BodySource;
  readonly #waiting: Uint8Array[] = [];
  #waitingBytes = 0;
  #receivedBytes = 0;
  #take: ((piece: Uint8Array) => void) | undefined;
  #end: { readonly error: Error | undefined } | undefined;
  #wake: (() => void) | undefined;

  constructor(source: BodySource) {
    this.#source = source;
  }

  /** The piece is only lent. False asks the connection to wait. */
  push(piece: Uint8Array): boolean {
    this.#receivedBytes += piece.length;
    if (this.#take) {
      this.#take(piece);
      return true;
    }
    this.#waiting.push(Buffer.from(piece));
    this.#waitingBytes += piece.length;
    this.#wake?.();
    return this.#waitingBytes < MAX_WAITING_BYTES;
  }

  end(error?: Error): void {
    this.#end ??= { error };
    this.#wake?.();
  }

  discard(): void {
    if (!this.#end) this.#source.abandon();
  }

  async lend(take: (piece: Uint8Array) => void): Promise<void> {
    for (const piece of this.#waiting.splice(0)) take(piece);
    this.#take = take;
    while (!this.#end) await this.#change();
    this.#throwIfCut();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    try {
      while (this.#waiting.length > 0 || !this.#end) {
        const piece = this.#waiting.shift();
        this.#waitingBytes -= piece?.length ?? 0;
        if (piece) yield piece;
        else await this.#change();
      }
      this.#throwIfCut();
    } finally {
      this.discard();
    }
  }

  #change(): Promise<void> {
    this.#source.resume();
    return new Promise((resolve) => {
      this.#wake = resolve;
      if (this.#end || this.#waiting.length > 0) resolve();
    });
  }

  #throwIfCut(): void {
    if (this.#end?.error) throw this.explain(this.#end.error, this.#receivedBytes);
  }
}

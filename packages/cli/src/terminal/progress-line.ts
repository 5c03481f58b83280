import { printable } from './text.ts';

const REDRAW_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 10_000;
const BAR_CELLS = 20;
const DEFAULT_COLUMNS = 80;
const ERASE_LINE = '\r\x1b[K';

export interface ProgressState {
  /** What is going on, such as "Hashing". */
  readonly label: string;
  /** From 0 to 1. Undefined while the total is unknown. */
  readonly fraction: number | undefined;
  /** Read only when the line is drawn, so a getter can put off the formatting. */
  readonly detail: string;
}

export interface Screen {
  readonly isTTY?: boolean | undefined;
  readonly columns?: number | undefined;
  write(text: string): unknown;
}

function bar(fraction: number): string {
  const share = Math.min(1, Math.max(0, fraction));
  const cells = '#'.repeat(Math.floor(share * BAR_CELLS)).padEnd(BAR_CELLS, '-');
  return `[${cells}] ${String(Math.floor(share * 100)).padStart(3)}%`;
}

/** A bar redrawn in place on a terminal, and an occasional plain line in a log. */
export class ProgressLine {
  readonly #screen: Screen;
  #last: { label: string; atMs: number } | undefined;
  #onScreen = false;

  constructor(screen: Screen) {
    this.#screen = screen;
  }

  update(state: ProgressState, nowMs = Date.now()): void {
    const { label, fraction } = state;
    const { isTTY, columns } = this.#screen;
    const intervalMs = isTTY ? REDRAW_INTERVAL_MS : LOG_INTERVAL_MS;
    if (this.#last?.label === label && nowMs - this.#last.atMs < intervalMs) return;
    this.#last = { label, atMs: nowMs };
    const { detail } = state;
    if (!isTTY) {
      this.#screen.write(`${printable(`${label}: ${detail}`)}\n`);
      return;
    }
    const line = printable(`${label} ${fraction === undefined ? '' : `${bar(fraction)} `}${detail}`);
    // A line that wraps could not be erased.
    this.#screen.write(ERASE_LINE + line.slice(0, (columns || DEFAULT_COLUMNS) - 1));
    this.#onScreen = true;
  }

  clear(): void {
    if (this.#onScreen) this.#screen.write(ERASE_LINE);
    this.#onScreen = false;
  }
}

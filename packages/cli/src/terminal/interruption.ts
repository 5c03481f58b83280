import { constants } from 'node:os';

/** Under `npm start` one Ctrl-C arrives twice, since npm forwards its own. */
const ECHO_WINDOW_MS = 500;

/** The last is what a closed terminal sends. */
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export class Interrupted extends Error {
  override readonly name = 'Interrupted';
  /** As a shell reports a process that the signal killed. */
  readonly exitCode: number;

  constructor(signal: (typeof STOP_SIGNALS)[number]) {
    super(`Stopped by ${signal} before the command finished.`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

/**
 * Runs `work` with a signal that any of `STOP_SIGNALS` aborts. Work that then returns has stopped cleanly.
 * If it throws, outlasts the grace period or gets a second signal, this throws Interrupted.
 */
export function interruptibly<Result>(
  graceMs: number,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const { signal } = controller;
  let abortedAtMs = 0;
  return new Promise((resolve, reject) => {
    for (const name of STOP_SIGNALS) {
      process.on(name, () => {
        if (!signal.aborted) {
          abortedAtMs = Date.now();
          controller.abort(new Interrupted(name));
          setTimeout(() => reject(signal.reason), graceMs);
        } else if (Date.now() - abortedAtMs > ECHO_WINDOW_MS) {
          reject(signal.reason);
        }
      });
    }
    work(signal).then(resolve, (error: unknown) => reject(signal.aborted ? signal.reason : error));
  });
}

/** For commands that run until they are stopped. */
export function untilAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve();
    else signal.addEventListener('abort', () => resolve(), { once: true });
  });
}

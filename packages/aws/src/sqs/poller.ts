import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@baler/store';
import { attempt, type MessageHandler, tolerate } from './message-handler.ts';
import { type Delivery, LONG_POLL_SECONDS, type SqsQueue } from './sqs-queue.ts';

const DEFAULT_VISIBILITY_SECONDS = 60;

/** Two heartbeats in a row can be lost before a running job's message comes back. */
const HEARTBEATS_PER_VISIBILITY = 4;

const MAX_RECEIVE_BACKOFF_MS = 30_000;

export interface PollerOptions {
  readonly concurrency: number;
  /** How long `stop` lets running jobs go on before it aborts them. */
  readonly stopGraceMs: number;
  /** How soon the messages of a killed process come back. */
  readonly visibilitySeconds?: number | undefined;
}

/** Feeds a queue's messages to a handler, taking no more of them than it can start at once. */
export class Poller {
  readonly #queue: SqsQueue;
  readonly #handler: MessageHandler;
  readonly #options: PollerOptions;
  readonly #visibilitySeconds: number;
  readonly #stopping = new AbortController();
  readonly #running = new Map<Promise<void>, AbortController>();
  #loop: Promise<void> = Promise.resolve();
  #wake: (() => void) | undefined;

  constructor(queue: SqsQueue, handler: MessageHandler, options: PollerOptions) {
    this.#queue = queue;
    this.#handler = handler;
    this.#options = options;
    this.#visibilitySeconds = options.visibilitySeconds ?? DEFAULT_VISIBILITY_SECONDS;
  }

  /** Throws if the queue cannot be read now. Later faults are waited out. */
  async start(): Promise<void> {
    await this.#receive(0);
    this.#loop = this.#poll();
  }

  /** Takes no more messages, and returns when each one taken is done or back on the queue. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#wake?.();
    await this.#loop;
    const timer = setTimeout(() => {
      for (const job of this.#running.values()) job.abort(new Error('The worker is stopping.'));
    }, this.#options.stopGraceMs);
    await Promise.all(this.#running.keys());
    clearTimeout(timer);
  }

  async #poll(): Promise<void> {
    const { signal } = this.#stopping;
    let failures = 0;
    while (!signal.aborted) {
      if (this.#running.size >= this.#options.concurrency) {
        await new Promise<void>((resolve) => {
          this.#wake = resolve;
        });
        continue;
      }
      try {
        await this.#receive(LONG_POLL_SECONDS);
        failures = 0;
      } catch (error) {
        if (signal.aborted) return;
        this.#handler.log('warn', 'could not read the queue, and will try again', {
          cause: messageOf(error),
        });
        const backoffMs = Math.min(1000 * 2 ** failures, MAX_RECEIVE_BACKOFF_MS);
        failures += 1;
        await sleep(backoffMs, undefined, { signal }).catch(() => undefined);
      }
    }
  }

  async #receive(waitSeconds: number): Promise<void> {
    const deliveries = await this.#queue.receive({
      maxMessages: this.#options.concurrency - this.#running.size,
      waitSeconds,
      visibilitySeconds: this.#visibilitySeconds,
      signal: this.#stopping.signal,
    });
    for (const delivery of deliveries) {
      const controller = new AbortController();
      const job = this.#deliver(delivery, controller.signal).finally(() => {
        this.#running.delete(job);
        this.#wake?.();
      });
      this.#running.set(job, controller);
    }
  }

  async #deliver({ message, receipt }: Delivery, signal: AbortSignal): Promise<void> {
    const hide = (seconds: number): Promise<void> =>
      tolerate(this.#handler.log, message, this.#queue.hide(receipt, seconds));
    let heartbeats = Promise.resolve();
    const timer = setInterval(
      () => {
        heartbeats = heartbeats.then(() => hide(this.#visibilitySeconds));
      },
      (this.#visibilitySeconds * 1000) / HEARTBEATS_PER_VISIBILITY,
    );
    const disposition = await attempt(this.#handler, message, signal);
    clearInterval(timer);
    // A heartbeat that landed late would undo the delay set below.
    await heartbeats;
    if (disposition.kind === 'done') {
      await tolerate(this.#handler.log, message, this.#queue.acknowledge(receipt));
    } else {
      await hide(signal.aborted ? 0 : disposition.delaySeconds);
    }
  }
}

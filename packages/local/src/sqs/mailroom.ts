import { randomUUID } from 'node:crypto';
import type { Database } from '../disk/database.ts';
import type { Message } from '../disk/rows.ts';
import type { Change } from '../disk/table.ts';
import { Refusal } from '../http/refusal.ts';
import { deadLetteringOf, type FoundQueue, findQueue, settingOf } from './queues.ts';

/** A message's row is at its queue's name, a slash, and a number of this many digits that grows with each message. */
const SEQUENCE_DIGITS = 17;
/** A row's key, and how often the message had been received. */
const RECEIPT = /^([\w-]+\/\d+)#(\d+)$/;

export type Draft = Pick<Message, 'body' | 'attributes' | 'delayedUntilMs'>;

export interface Delivery {
  readonly receiveCount: number;
  readonly firstReceivedMs: number;
  readonly hiddenUntilMs: number;
}

export type Received = Message & Delivery & { readonly receipt: string };

/**
 * The messages of all queues. Who has received one is kept in memory alone, so a restart, which ends every
 * consumer's connection anyway, shows all messages at once.
 */
export class Mailroom {
  readonly #db: Database;
  readonly #deliveries = new WeakMap<Message, Delivery>();
  #sequence = 0;

  constructor(db: Database) {
    this.#db = db;
    for (const [key] of db.messages.under(''))
      this.#sequence = Math.max(this.#sequence, Number(key.split('/')[1]));
  }

  /** The changes that add a message, for the caller to commit. They also drop those that have grown too old. */
  post(queue: FoundQueue, draft: Draft): { id: string; changes: Change[] } {
    const message = { ...draft, id: randomUUID(), sentMs: Date.now() };
    const changes = [this.#append(queue.name, message)];
    for (const [key, old] of this.#db.messages.under(`${queue.name}/`)) {
      if (!hasExpired(queue, old)) break;
      changes.push(this.#db.messages.remove(key));
    }
    return { id: message.id, changes };
  }

  /** Oldest first. A message that has been received too often goes to the dead-letter queue instead. */
  receive(queue: FoundQueue, limit: number, hideSeconds: number): Received[] {
    const nowMs = Date.now();
    const deadLettering = deadLetteringOf(this.#db, queue);
    const taken: [string, Message][] = [];
    const moves: Change[] = [];
    for (const [key, message] of this.#db.messages.under(`${queue.name}/`)) {
      if (taken.length === limit) break;
      if (this.#standing(queue, message) !== 'visible') continue;
      const receiveCount = this.#receiveCount(message);
      if (deadLettering && receiveCount >= deadLettering.maxReceiveCount) {
        const letter = { ...message, source: { queue: queue.name, receiveCount } };
        moves.push(this.#db.messages.remove(key), this.#append(deadLettering.queue, letter));
      } else taken.push([key, message]);
    }
    this.#db.commit(moves);
    return taken.map(([key, message]) => {
      const receiveCount = this.#receiveCount(message) + 1;
      const firstReceivedMs = this.#deliveries.get(message)?.firstReceivedMs ?? nowMs;
      const delivery = { receiveCount, firstReceivedMs, hiddenUntilMs: nowMs + hideSeconds * 1000 };
      this.#deliveries.set(message, delivery);
      return { ...message, ...delivery, receipt: `${key}#${receiveCount}` };
    });
  }

  /** As on SQS, deleting a message that is gone succeeds. */
  delete(queue: FoundQueue, receipt: string): void {
    const { key, message } = this.#redeem(queue, receipt);
    if (message) this.#db.commit([this.#db.messages.remove(key)]);
  }

  hide(queue: FoundQueue, receipt: string, seconds: number): void {
    const { message, receiveCount } = this.#redeem(queue, receipt);
    const delivery = message && this.#deliveries.get(message);
    if (!message || delivery?.receiveCount !== receiveCount) {
      throw new Refusal(400, 'MessageNotInflight', 'The message is gone, or has been received again since.');
    }
    this.#deliveries.set(message, { ...delivery, hiddenUntilMs: Date.now() + seconds * 1000 });
  }

  /** Sends the visible dead letters to `destination`, or each to where it came from. As on SQS, they count as new. */
  redrive(queue: FoundQueue, destination: FoundQueue | undefined): void {
    for (const [key, message] of [...this.#db.messages.under(`${queue.name}/`)]) {
      const { body, attributes, source } = message;
      const target = destination ?? (source && findQueue(this.#db, source.queue));
      if (!target || this.#standing(queue, message) !== 'visible') continue;
      this.#db.commit([this.#db.messages.remove(key), ...this.post(target, { body, attributes }).changes]);
    }
  }

  census(queue: FoundQueue): Record<Standing, number> {
    const counts = { visible: 0, hidden: 0, delayed: 0, expired: 0 };
    for (const [, message] of this.#db.messages.under(`${queue.name}/`))
      counts[this.#standing(queue, message)] += 1;
    return counts;
  }

  #append(queue: string, message: Message): Change {
    // By the clock too, so that a receipt from before a restart never names a later message.
    this.#sequence = Math.max(this.#sequence + 1, Date.now() * 1000);
    return this.#db.messages.put(
      `${queue}/${String(this.#sequence).padStart(SEQUENCE_DIGITS, '0')}`,
      message,
    );
  }

  #receiveCount(message: Message): number {
    return this.#deliveries.get(message)?.receiveCount ?? message.source?.receiveCount ?? 0;
  }

  #standing(queue: FoundQueue, message: Message): Standing {
    if (hasExpired(queue, message)) return 'expired';
    if ((message.delayedUntilMs ?? 0) > Date.now()) return 'delayed';
    return (this.#deliveries.get(message)?.hiddenUntilMs ?? 0) > Date.now() ? 'hidden' : 'visible';
  }

  #redeem(
    queue: FoundQueue,
    receipt: string,
  ): { key: string; message: Message | undefined; receiveCount: number } {
    const [, key, count] = RECEIPT.exec(receipt) ?? [];
    if (key?.startsWith(`${queue.name}/`))
      return { key, message: this.#db.messages.get(key), receiveCount: Number(count) };
    throw new Refusal(400, 'ReceiptHandleIsInvalid', 'That is not a receipt handle of this queue.');
  }
}

type Standing = 'visible' | 'hidden' | 'delayed' | 'expired';

function hasExpired(queue: FoundQueue, { sentMs }: Message): boolean {
  return sentMs + settingOf(queue, 'MessageRetentionPeriod') * 1000 < Date.now();
}

import { randomBytes } from 'node:crypto';
import type { Clock } from '@baler/store';
import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import { Refusal } from './refusal.ts';

export const TICKET_LIFE_MS = 60_000;
const MAX_OPEN_TICKETS = 100;

type Answer = (c: Context<{ Bindings: HttpBindings }>) => Response | Promise<Response>;

export function newSecret(): string {
  return randomBytes(32).toString('base64url');
}

/** Paths that work once, for the requests that cannot carry a header: a download, or a browser's first page. */
export class Tickets {
  readonly #clock: Pick<Clock, 'nowMs'>;
  readonly #open = new Map<string, { answer: Answer; expiresMs: number }>();

  constructor(clock: Pick<Clock, 'nowMs'>) {
    this.#clock = clock;
  }

  issue(answer: Answer): string {
    const [oldest] = this.#open.keys();
    if (oldest !== undefined && this.#open.size >= MAX_OPEN_TICKETS) this.#open.delete(oldest);
    const ticket = newSecret();
    this.#open.set(ticket, { answer, expiresMs: this.#clock.nowMs() + TICKET_LIFE_MS });
    return `/once/${ticket}`;
  }

  redeem(ticket: string): Answer {
    const open = this.#open.get(ticket);
    this.#open.delete(ticket);
    if (open && this.#clock.nowMs() <= open.expiresMs) return open.answer;
    throw new Refusal(
      403,
      'SpentTicket',
      'This link works once, within a minute. Ask the console for another.',
    );
  }
}

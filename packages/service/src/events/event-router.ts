import { randomUUID } from 'node:crypto';
import type { JobQueue, OutgoingEvent } from '@baler/store';
import { compilePattern } from './event-pattern.ts';

/** What the local stack calls its account and region. */
export const LOCAL_ORIGIN = { account: '000000000000', region: 'us-east-1' } as const;

export interface Route<Queue extends JobQueue = JobQueue> {
  readonly rule: EventRule;
  readonly queue: Queue;
}

export interface RoutedEvent extends Route {
  readonly messageId: string;
}

/** Does what a stack's EventBridge rules do. */
export class EventRouter<Queue extends JobQueue = JobQueue> {
  readonly #routes: readonly (Route<Queue> & { readonly matches: (event: unknown) => boolean })[];

  constructor(routes: readonly Route<Queue>[]) {
    this.#routes = routes.map((route) => ({ ...route, matches: compilePattern(route.rule.pattern) }));
  }

  matching(event: unknown): Route<Queue>[] {
    return this.#routes.filter(({ matches }) => matches(event));
  }

  /** Sends the whole event once for each rule that it matches. */
  async route(event: unknown): Promise<RoutedEvent[]> {
    const matching = this.matching(event);
    if (matching.length === 0) return [];
    const body = JSON.stringify(event);
    return Promise.all(
      matching.map(async ({ rule, queue }) => ({ rule, queue, messageId: await queue.send(body) })),
    );
  }
}

/** The event as EventBridge would hand it to a rule. */
export function envelopeOf(event: OutgoingEvent, nowMs: number, resources: readonly string[] = []): object {
  return {
    version: '0',
    id: randomUUID(),
    'detail-type': event.detailType,
    source: event.source,
    ...LOCAL_ORIGIN,
    time: new Date(nowMs).toISOString().replace(/\.\d+Z$/, 'Z'),
    resources,
    detail: event.detail,
  };
}

/** An EventBridge rule that passes whole events to a queue. The stack and local mode share these definitions. */
export interface EventRule {
  readonly id: string;
  readonly description: string;
  readonly pattern: Readonly<Record<string, unknown>>;
}

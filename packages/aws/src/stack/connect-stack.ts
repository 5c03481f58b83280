import { systemClock } from '@baler/engine/ports/clock';
import type { EventSink } from '@baler/engine/ports/event-sink';
import type { Log } from '@baler/engine/ports/log';
import { EventRouter, envelopeOf } from '@baler/engine/sources/event-router';
import { packagerRules } from '@baler/engine/sources/rules';
import { createStack, type Stack } from '@baler/engine/stack/stack';
import { objectRules, readyRules } from '@baler/engine/watches/rules';
import { createAwsEngine } from '../aws-engine.ts';
import { eventBridgeSink } from '../events/event-bridge-sink.ts';
import { SqsQueue, type SqsSettings } from '../sqs/sqs-queue.ts';
import type { StackAddress } from './stack-address.ts';

/** Whatever is omitted comes from the usual AWS settings. */
export interface ClientSettings extends Pick<SqsSettings, 'credentials'> {
  readonly endpoint?: string;
  readonly region?: string;
}

export interface StackOptions extends Pick<Stack, 'log' | 'onJobEnd'>, Partial<Pick<Stack, 'count'>> {
  readonly clients?: ClientSettings | undefined;
}

export interface AwsStack extends Stack {
  readonly address: StackAddress;
  readonly clients: ClientSettings | undefined;
  readonly queue: SqsQueue;
  readonly deadLetters: SqsQueue | undefined;
  readonly ruleDeadLetters: SqsQueue | undefined;
  readonly watchQueue: SqsQueue | undefined;
  readonly watchDeadLetters: SqsQueue | undefined;
  /** The stack's own rules, each with its queue. */
  readonly router: EventRouter;
}

export function connectStack(address: StackAddress, options: StackOptions): AwsStack {
  const { config, stateBucket } = address;
  const { clients, log, onJobEnd, count = () => undefined } = options;
  const queue = new SqsQueue(address.queueUrl, clients);
  const engine = createAwsEngine({ ...clients, requesterPays: config.requester_pays });
  const queueAt = (url: string | undefined): SqsQueue | undefined =>
    url === undefined ? undefined : new SqsQueue(url, clients);
  const watchQueue = queueAt(address.watchQueueUrl);
  const router = new EventRouter([
    ...[...packagerRules(config.buckets), ...readyRules(config.watchable)].map((rule) => ({ rule, queue })),
    ...(watchQueue ? objectRules(config.watchable).map((rule) => ({ rule, queue: watchQueue })) : []),
  ]);
  const events =
    config.event_bus === null
      ? routingSink(router, log)
      : eventBridgeSink(config.event_bus, { region: queue.region, ...clients });
  return {
    ...createStack({ config, stateBucket, engine, queue, events, log, count, onJobEnd }),
    address,
    clients,
    queue,
    deadLetters: queueAt(address.deadLetterQueueUrl),
    ruleDeadLetters: queueAt(address.ruleDeadLetterQueueUrl),
    watchQueue,
    watchDeadLetters: queueAt(address.watchDeadLetterQueueUrl),
    router,
  };
}

function routingSink(router: EventRouter, log: Log): EventSink {
  return {
    async put(events) {
      for (const event of events) {
        await router.route(envelopeOf(event, systemClock.nowMs()));
        log('info', 'event', { source: event.source, detail_type: event.detailType });
      }
    },
  };
}

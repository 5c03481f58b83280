import { eventBridgeSink } from '@baler/aws/event-bridge';
import { createAwsEngine, createBucketInspector } from '@baler/aws/s3';
import { SqsQueue, type SqsSettings } from '@baler/aws/sqs';
import {
  createStack,
  EventRouter,
  envelopeOf,
  type InspectableStack,
  objectRules,
  type RunningStack,
  readyRules,
  sourceRules,
} from '@baler/service';
import { type EventSink, type Log, systemClock } from '@baler/store';
import type { StackAddress } from './stack-address.ts';

/** Whatever is omitted comes from the usual AWS settings. */
export interface ClientSettings extends Pick<SqsSettings, 'credentials'> {
  readonly endpoint?: string;
  readonly region?: string;
}

export interface StackOptions
  extends Pick<RunningStack, 'log' | 'onJobEnd'>,
    Partial<Pick<RunningStack, 'count'>> {
  readonly clients?: ClientSettings | undefined;
}

export interface AwsStack extends InspectableStack {
  readonly address: StackAddress;
  readonly clients: ClientSettings | undefined;
  readonly queue: SqsQueue;
  readonly watchQueue: SqsQueue | undefined;
  /** The stack's own rules, each with its queue. */
  readonly router: EventRouter<SqsQueue>;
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
    ...[...sourceRules(config.buckets), ...readyRules(config.watchable)].map((rule) => ({ rule, queue })),
    ...(watchQueue ? objectRules(config.watchable).map((rule) => ({ rule, queue: watchQueue })) : []),
  ]);
  const events =
    config.event_bus === null
      ? routingSink(router, queueAt(address.outcomeQueueUrl), log)
      : eventBridgeSink(config.event_bus, { region: queue.region, ...clients });
  return {
    ...createStack({ config, stateBucket, engine, queue, events, log, count, onJobEnd }),
    address,
    name: address.name,
    buckets: createBucketInspector({ ...clients }),
    clients,
    queue,
    deadLetters: queueAt(address.deadLetterQueueUrl),
    ruleDeadLetters: queueAt(address.ruleDeadLetterQueueUrl),
    watchQueue,
    watchDeadLetters: queueAt(address.watchDeadLetterQueueUrl),
    router,
    lambdaQuota: async () =>
      (await import('@baler/aws/lambda-quota')).lambdaQuota({ region: queue.region, ...clients }),
  };
}

/** Stands in for the bus. `outcomes` gets every event that a rule of the user's own could be written for. */
function routingSink(router: EventRouter<SqsQueue>, outcomes: SqsQueue | undefined, log: Log): EventSink {
  return {
    async put(events) {
      for (const event of events) {
        const envelope = envelopeOf(event, systemClock.nowMs());
        await router.route(envelope);
        await outcomes?.send(JSON.stringify(envelope));
        log('info', 'event', { source: event.source, detail_type: event.detailType });
      }
    },
  };
}

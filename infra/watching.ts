import {
  folderAt,
  formEncoded,
  MAX_BATCH_EVENTS,
  objectRules,
  PARKED_PREFIX,
  PENDING_PREFIX,
  RECORD_PREFIX,
  readyRules,
  WATCHES_KEY,
} from '@baler/service';
import { Aws, Duration } from 'aws-cdk-lib';
import { EventBus } from 'aws-cdk-lib/aws-events';
import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import type { AlarmDefinition } from './alarms.ts';
import { LEAST_MEMORY_MIB } from './capacity.ts';
import { environmentOf, type FunctionsProps } from './functions.ts';
import { Handler } from './handler.ts';
import { PERIOD } from './job-metric.ts';
import { DRAIN, SEND } from './people-policies.ts';
import { admitAccountRules, LEAST_CONCURRENCY, QUEUE_DEFAULTS } from './queues.ts';
import { createBuiltInRule } from './rules.ts';
import { watchableOf } from './watch-settings.ts';

const WATCHER_TIMEOUT = Duration.minutes(1);
const BATCHING_WINDOW = Duration.seconds(20);
/** AWS's advice for a queue that feeds Lambda. */
const VISIBILITY_TIMEOUT = Duration.seconds(6 * WATCHER_TIMEOUT.toSeconds()).plus(BATCHING_WINDOW);
const MAX_RECEIVES = 5;
const MAX_EVENT_AGE = Duration.minutes(30);

/** What a stack needs once any prefix can be watched: the watch queue, its Lambda, and the rules on either side. */
export class Watching extends Construct {
  readonly queue: Queue;
  readonly deadLetters: Queue;
  readonly watcher: Handler;
  /** The sweeper lists a folder before it announces it. */
  readonly listWatchable: PolicyStatement[];
  readonly operate: PolicyStatement[];
  readonly alarms: AlarmDefinition[];

  constructor(scope: Construct, id: string, props: FunctionsProps) {
    super(scope, id);
    const { settings, queues } = props;
    const watchable = watchableOf(settings);
    this.deadLetters = new Queue(this, 'DeadLetters', QUEUE_DEFAULTS);
    this.queue = new Queue(this, 'Events', {
      ...QUEUE_DEFAULTS,
      visibilityTimeout: VISIBILITY_TIMEOUT,
      deadLetterQueue: { queue: this.deadLetters, maxReceiveCount: MAX_RECEIVES },
    });
    admitAccountRules(this.queue);
    this.listWatchable = listPrefixes(watchable);
    this.watcher = createWatcher(this, props, this.queue, listPrefixes(watchable));

    const deadLetters = queues.ruleDeadLetters;
    for (const rule of objectRules(watchable))
      createBuiltInRule(this, rule, { queue: this.queue, deadLetters });
    const bus =
      settings.eventBus === 'default' ? undefined : EventBus.fromEventBusName(this, 'Bus', settings.eventBus);
    for (const rule of readyRules(watchable))
      createBuiltInRule(this, rule, { queue: queues.packager, deadLetters }, bus);

    this.operate = [
      new PolicyStatement({ actions: SEND, resources: [this.queue.queueArn] }),
      new PolicyStatement({ actions: DRAIN, resources: [this.deadLetters.queueArn] }),
    ];
    this.alarms = alarmsOf(this.queue, this.deadLetters);
  }
}

function createWatcher(
  scope: Construct,
  props: FunctionsProps,
  queue: Queue,
  listing: readonly PolicyStatement[],
): Handler {
  const watcher = new Handler(scope, 'Watcher', {
    bundle: 'watcher',
    description: 'Baler: notes which watched folders have new files',
    timeout: WATCHER_TIMEOUT,
    memoryMiB: LEAST_MEMORY_MIB,
    environment: environmentOf(scope, props),
    logRetention: props.settings.logRetentionDays,
    permissions: [...keepWindows(props.stateBucket), ...listing],
  });
  watcher.function.addEventSource(
    new SqsEventSource(queue, {
      batchSize: MAX_BATCH_EVENTS,
      maxBatchingWindow: BATCHING_WINDOW,
      reportBatchItemFailures: true,
      maxConcurrency: LEAST_CONCURRENCY,
    }),
  );
  return watcher;
}

/** Without ListBucket, a record that is not there yet would answer 403 instead of 404. */
function keepWindows(bucket: IBucket): PolicyStatement[] {
  const allow = (action: string, ...keys: string[]): PolicyStatement =>
    new PolicyStatement({ actions: [action], resources: keys.map((key) => bucket.arnForObjects(key)) });
  return [
    new PolicyStatement({ actions: ['s3:ListBucket'], resources: [bucket.bucketArn] }),
    allow('s3:GetObject', WATCHES_KEY, `${RECORD_PREFIX}*`),
    allow('s3:PutObject', `${RECORD_PREFIX}*`, `${PENDING_PREFIX}*`),
    allow('s3:DeleteObject', `${PARKED_PREFIX}*`),
  ];
}

/** Names and sizes only. Neither the watcher nor the sweeper can read a file. */
function listPrefixes(watchable: readonly string[]): PolicyStatement[] {
  const roots = watchable.map(folderAt);
  return [...new Set(roots.map(({ bucket }) => bucket))].map((bucket) => {
    const spellings = roots.flatMap((root) =>
      root.bucket === bucket ? [root.prefix, formEncoded(root.prefix)] : [],
    );
    return new PolicyStatement({
      actions: ['s3:ListBucket'],
      resources: [`arn:${Aws.PARTITION}:s3:::${bucket}`],
      conditions: { StringLike: { 's3:prefix': [...new Set(spellings)].map((prefix) => `${prefix}*`) } },
    });
  });
}

function alarmsOf(queue: Queue, deadLetters: Queue): AlarmDefinition[] {
  return [
    {
      title: 'Watch dead letters',
      meaning: 'an object event could not be noted, so its folder may not be packaged.',
      metric: deadLetters.metricApproximateNumberOfMessagesVisible({ period: PERIOD }),
      when: { above: 0 },
    },
    {
      title: 'Watch queue age',
      meaning: `an object event has waited for over ${MAX_EVENT_AGE.toHumanString()}.`,
      metric: queue.metricApproximateAgeOfOldestMessage({ period: PERIOD }),
      when: { above: MAX_EVENT_AGE.toSeconds() },
    },
  ];
}

import { indexRule } from '@baler/service';
import { Duration, Size, Validations } from 'aws-cdk-lib';
import { RuleTargetInput, Schedule } from 'aws-cdk-lib/aws-events';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { keepSearchIndex, registriesOf } from './bucket-access.ts';
import { environmentOf, type FunctionsProps } from './functions.ts';
import { Handler } from './handler.ts';
import { admitAccountRules, LEAST_CONCURRENCY, QUEUE_DEFAULTS } from './queues.ts';
import { createBuiltInRule, createRule } from './rules.ts';

const INDEXER_TIMEOUT = Duration.minutes(15);
const MEMORY_MIB = 1024;
/** However many revisions land within it, they cost one update. */
const BATCHING_WINDOW = Duration.minutes(1);
const MAX_BATCH_EVENTS = 10_000;
/** For a bucket that sends no events, and to delete the files that the last update replaced. */
const ROUND_INTERVAL = Duration.days(1);

/** Keeps the registries' search indexes fresh. It shares nothing with packaging, so neither can hold up the other. */
export class Indexing extends Construct {
  constructor(scope: Construct, id: string, props: FunctionsProps) {
    super(scope, id);
    const { settings, queues } = props;
    const registries = registriesOf(settings).map(({ name }) => name);
    const queue = new Queue(this, 'Changes', {
      ...QUEUE_DEFAULTS,
      retentionPeriod: ROUND_INTERVAL,
      visibilityTimeout: INDEXER_TIMEOUT.plus(BATCHING_WINDOW).plus(BATCHING_WINDOW),
    });
    admitAccountRules(queue);
    Validations.of(queue).acknowledge({
      id: 'AwsSolutions-SQS3',
      reason: 'A message only says that an index may be behind, and the next day brings another.',
    });
    const destination = { queue, deadLetters: queues.ruleDeadLetters };
    createBuiltInRule(this, indexRule(registries), destination);
    const daily = {
      description: "Checks every registry's search index",
      schedule: Schedule.rate(ROUND_INTERVAL),
      input: RuleTargetInput.fromObject({ registries }),
    };
    createRule(this, 'Schedule', daily, destination);

    const indexer = new Handler(this, 'Indexer', {
      bundle: 'indexer',
      description: "Baler: updates the registries' search indexes",
      timeout: INDEXER_TIMEOUT,
      memoryMiB: Math.min(MEMORY_MIB, settings.memoryMiB),
      scratch: Size.mebibytes(settings.scratchMiB),
      environment: environmentOf(this, props),
      logRetention: settings.logRetentionDays,
      permissions: keepSearchIndex(settings),
    });
    indexer.function.addEventSource(
      new SqsEventSource(queue, {
        batchSize: MAX_BATCH_EVENTS,
        maxBatchingWindow: BATCHING_WINDOW,
        reportBatchItemFailures: true,
        maxConcurrency: LEAST_CONCURRENCY,
      }),
    );
  }
}

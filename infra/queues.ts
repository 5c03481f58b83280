import { MAX_JOB_ATTEMPTS } from '@baler/service';
import { Duration, Stack, Validations } from 'aws-cdk-lib';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Queue, QueueEncryption, type QueueProps } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';

export const CONSUMER_TIMEOUT = Duration.minutes(15);

/** AWS's advice for a queue that feeds Lambda. No job waits for it: the sweeper queues a dead one again. */
export const VISIBILITY_TIMEOUT = Duration.minutes(6 * CONSUMER_TIMEOUT.toMinutes());

/** The least that Lambda allows. For batches of events, more would contend for the same records and gather fewer. */
export const LEAST_CONCURRENCY = 2;

/** EventBridge cannot use the key `aws/sqs`, so SQS's own encryption it is. */
export const QUEUE_DEFAULTS: QueueProps = {
  encryption: QueueEncryption.SQS_MANAGED,
  enforceSSL: true,
  retentionPeriod: Duration.days(14),
};

export class Queues extends Construct {
  readonly packager: Queue;
  /** Messages whose job used up its attempts. */
  readonly deadLetters: Queue;
  /** Events that a rule could not deliver. They never became jobs, and SQS cannot redrive them. */
  readonly ruleDeadLetters: Queue;

  constructor(scope: Construct, id: string) {
    super(scope, id);
    this.deadLetters = new Queue(this, 'DeadLetters', QUEUE_DEFAULTS);
    this.ruleDeadLetters = new Queue(this, 'RuleDeadLetters', QUEUE_DEFAULTS);
    this.packager = new Queue(this, 'Packager', {
      ...QUEUE_DEFAULTS,
      visibilityTimeout: VISIBILITY_TIMEOUT,
      deadLetterQueue: { queue: this.deadLetters, maxReceiveCount: MAX_JOB_ATTEMPTS },
    });
    admitAccountRules(this.packager);
    admitAccountRules(this.ruleDeadLetters);
    Validations.of(this.ruleDeadLetters).acknowledge({
      id: 'AwsSolutions-SQS3',
      reason: 'This is the dead-letter queue of the rules, and it has an alarm.',
    });
  }
}

/** `rule/*` covers every bus, since a rule on a custom bus is `rule/BUS/NAME`. */
export function admitAccountRules(queue: Queue): void {
  const anyRule = Stack.of(queue).formatArn({ service: 'events', resource: 'rule', resourceName: '*' });
  queue.addToResourcePolicy(
    new PolicyStatement({
      sid: 'RulesOfThisAccount',
      principals: [new ServicePrincipal('events.amazonaws.com')],
      actions: ['sqs:SendMessage'],
      resources: [queue.queueArn],
      conditions: { ArnLike: { 'aws:SourceArn': anyRule } },
    }),
  );
}

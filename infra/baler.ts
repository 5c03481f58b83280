import { sourceRules } from '@baler/service';
import { Annotations, CfnOutput, Duration, Stack } from 'aws-cdk-lib';
import type { Rule } from 'aws-cdk-lib/aws-events';
import type { IManagedPolicy, IRole } from 'aws-cdk-lib/aws-iam';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { Alarms } from './alarms.ts';
import { BucketNotifications } from './bucket-notifications.ts';
import { createDashboard } from './dashboard.ts';
import { FanOut } from './fan-out.ts';
import { Functions } from './functions.ts';
import { HostedConsole } from './hosted-console.ts';
import { Indexing } from './indexing.ts';
import { createMailTopic } from './mail-topic.ts';
import { createOperatorPolicy, createSenderPolicy } from './people-policies.ts';
import type { BalerProps, CustomRuleProps } from './props.ts';
import { Queues } from './queues.ts';
import { createBuiltInRule, createRule, type Destination } from './rules.ts';
import { parseSettings, stackConfigOf } from './settings.ts';
import { createStateBucket } from './state-bucket.ts';
import { settingWarnings, unheardWatches } from './watch-settings.ts';
import { Watching } from './watching.ts';

/** The packaging engine: rules, a queue, the Lambdas behind it, job records and monitoring. One to a stack. */
export class Baler extends Construct {
  /** Takes requests. Whoever can send to it can package any folder of the stack's buckets. */
  readonly queue: IQueue;
  readonly deadLetterQueue: IQueue;
  /** Settings and job records. It outlives the stack. */
  readonly stateBucket: IBucket;
  /** The roles that read the buckets. A bucket or key in another account must admit them. */
  readonly readerRoles: readonly IRole[];
  /** Allows `baler send` and `baler job`. */
  readonly senderPolicy: IManagedPolicy;
  /** Allows every stack command and the console, and reading the stack's buckets. */
  readonly operatorPolicy: IManagedPolicy;
  /** Every alarm publishes here. */
  readonly alarmTopic: ITopic;
  /** Tells of each failed job, if `failureEmails` is given. */
  readonly failureTopic: ITopic | undefined;
  readonly #destination: Destination;

  constructor(scope: Construct, id: string, props: BalerProps) {
    refuseSecond(Stack.of(scope));
    super(scope, id);
    const settings = parseSettings(props);
    const config = stackConfigOf(settings);
    for (const { code, message } of [...settingWarnings(config), ...unheardWatches(settings)])
      Annotations.of(this).addWarningV2(`baler:${code}`, message);
    const queues = new Queues(this, 'Queues');
    const stateBucket = createStateBucket(this, 'State', Duration.days(settings.jobRetentionDays));
    const failureTopic = settings.failureEmails && createMailTopic(this, 'Failures', settings.failureEmails);
    const parts = { settings, queues, stateBucket, failureTopic };
    const fanOut = new FanOut(this, 'FanOut', parts);
    const functions = new Functions(this, 'Functions', parts, fanOut);
    this.#destination = { queue: queues.packager, deadLetters: queues.ruleDeadLetters };
    for (const rule of sourceRules(config.buckets)) createBuiltInRule(this, rule, this.#destination);
    new BucketNotifications(this, 'Notifications', settings.buckets);
    const alarms = new Alarms(this, 'Alarms', settings, { queues, functions });
    alarms.add(fanOut.failedExecutions);
    const watching = config.watchable.length > 0 ? new Watching(this, 'Watching', parts) : undefined;
    for (const statement of watching?.listWatchable ?? []) functions.sweeper.role.addToPolicy(statement);
    for (const alarm of watching?.alarms ?? []) alarms.add(alarm);
    if (settings.searchIndex) new Indexing(this, 'Indexing', parts);
    const hosted =
      settings.hostedConsole &&
      new HostedConsole(this, 'Console', {
        ...parts,
        hosted: settings.hostedConsole,
        watchDeadLetters: watching?.deadLetters,
      });
    const dashboard = createDashboard(this, { queues, functions }, alarms.all);

    this.queue = queues.packager;
    this.deadLetterQueue = queues.deadLetters;
    this.stateBucket = stateBucket;
    this.readerRoles = [functions.consumer.role, fanOut.coordinator.role, fanOut.hasher.role];
    this.senderPolicy = createSenderPolicy(this, parts);
    this.operatorPolicy = createOperatorPolicy(this, parts, watching?.operate);
    this.alarmTopic = alarms.topic;
    this.failureTopic = failureTopic;
    addOutputs(this, {
      PackagerQueueArn: queues.packager.queueArn,
      PackagerQueueUrl: queues.packager.queueUrl,
      DeadLetterQueueUrl: queues.deadLetters.queueUrl,
      RuleDeadLetterQueueArn: queues.ruleDeadLetters.queueArn,
      RuleDeadLetterQueueUrl: queues.ruleDeadLetters.queueUrl,
      ...(watching && {
        WatcherRoleArn: watching.watcher.role.roleArn,
        SweeperRoleArn: functions.sweeper.role.roleArn,
        WatchQueueUrl: watching.queue.queueUrl,
        WatchDeadLetterQueueArn: watching.deadLetters.queueArn,
        WatchDeadLetterQueueUrl: watching.deadLetters.queueUrl,
      }),
      StateBucket: stateBucket.bucketName,
      BalerConfig: JSON.stringify(config),
      ConsumerRoleArn: functions.consumer.role.roleArn,
      CoordinatorRoleArn: fanOut.coordinator.role.roleArn,
      HasherRoleArn: fanOut.hasher.role.roleArn,
      StateMachineArn: fanOut.stateMachineArn,
      SenderPolicyArn: this.senderPolicy.managedPolicyArn,
      OperatorPolicyArn: this.operatorPolicy.managedPolicyArn,
      AlarmTopicArn: alarms.topic.topicArn,
      ...(failureTopic && { FailureTopicArn: failureTopic.topicArn }),
      DashboardName: dashboard.dashboardName,
      ...hosted?.outputs,
    });
  }

  /** Sends matching events to the queue. Those that cannot be delivered raise the stack's alarm. */
  addRule(id: string, props: CustomRuleProps): Rule {
    return createRule(this, `Custom${id}`, props, this.#destination);
  }
}

function refuseSecond(stack: Stack): void {
  const other = stack.node.findAll().find((child) => child instanceof Baler && Stack.of(child) === stack);
  if (!other) return;
  throw new Error(
    `This stack already has a Baler, ${other.node.path}, and the commands find one by its stack's outputs. ` +
      'Put the second in a stack of its own.',
  );
}

/** The commands look these up by key, so CDK must not add the construct's path to them. */
function addOutputs(scope: Construct, outputs: Readonly<Record<string, string>>): void {
  for (const [key, value] of Object.entries(outputs)) new CfnOutput(scope, key, { key, value });
}

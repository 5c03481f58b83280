import { Duration, Stack } from 'aws-cdk-lib';
import {
  Alarm,
  ComparisonOperator,
  type IMetric,
  MathExpression,
  TreatMissingData,
} from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { Topic } from 'aws-cdk-lib/aws-sns';
import { Construct } from 'constructs';
import type { Functions } from './functions.ts';
import { jobMetric, PERIOD } from './job-metric.ts';
import { createMailTopic } from './mail-topic.ts';
import { type Queues, VISIBILITY_TIMEOUT } from './queues.ts';
import type { Settings } from './settings.ts';

/** The message of a killed Lambda stays hidden, and ages, for the visibility timeout. That alone is no fault. */
const MAX_MESSAGE_AGE = VISIBILITY_TIMEOUT.plus(Duration.minutes(30));

export interface Watched {
  readonly queues: Queues;
  readonly functions: Functions;
}

export interface AlarmDefinition {
  /** Its heading in docs/runbook.md. */
  readonly title: string;
  readonly meaning: string;
  readonly metric: IMetric;
  /** `silence` fires when the metric is zero or missing. */
  readonly when: { readonly above: number } | 'silence';
  readonly periods?: number;
}

export class Alarms extends Construct {
  readonly topic: Topic;
  readonly all: Alarm[] = [];
  readonly #runbookUrl: string;

  constructor(scope: Construct, id: string, settings: Settings, watched: Watched) {
    super(scope, id);
    this.#runbookUrl = settings.runbookUrl;
    this.topic = createMailTopic(this, 'Topic', settings.alarmEmails);
    admitAlarms(this.topic);
    for (const definition of [...jobAlarms(this, watched), ...functionAlarms(watched)]) this.add(definition);
  }

  add({ title, meaning, metric, when, periods = 1 }: AlarmDefinition): void {
    const entry = title.toLowerCase().replaceAll(' ', '-');
    const silence = when === 'silence';
    const alarm = new Alarm(this, entry, {
      alarmDescription: `${title}: ${meaning} Runbook: ${this.#runbookUrl}#${entry}`,
      metric,
      threshold: silence ? 0 : when.above,
      comparisonOperator: silence
        ? ComparisonOperator.LESS_THAN_OR_EQUAL_TO_THRESHOLD
        : ComparisonOperator.GREATER_THAN_THRESHOLD,
      evaluationPeriods: periods,
      treatMissingData: silence ? TreatMissingData.BREACHING : TreatMissingData.NOT_BREACHING,
    });
    alarm.addAlarmAction(new SnsAction(this.topic));
    this.all.push(alarm);
  }
}

function jobAlarms(scope: Construct, { queues }: Watched): AlarmDefinition[] {
  return [
    {
      title: 'Failed jobs',
      meaning:
        'a folder was not packaged. "baler jobs --status failed" says which and why, and "failureEmails" mails that.',
      metric: jobMetric(scope, 'JobsFailed'),
      when: { above: 0 },
    },
    {
      title: 'Breaker tripped',
      meaning: 'a package was being revised in a loop, and takes no more revisions until someone resets it.',
      metric: jobMetric(scope, 'BreakerTrips'),
      when: { above: 0 },
    },
    {
      title: 'Dead letters',
      meaning: 'a message used up its attempts.',
      metric: queues.deadLetters.metricApproximateNumberOfMessagesVisible({ period: PERIOD }),
      when: { above: 0 },
    },
    {
      title: 'Failed rule deliveries',
      meaning: 'an event never reached the queue, so it has no job.',
      metric: queues.ruleDeadLetters.metricApproximateNumberOfMessagesVisible({ period: PERIOD }),
      when: { above: 0 },
    },
    {
      title: 'Queue age',
      meaning: `a message has been in the queue for over ${MAX_MESSAGE_AGE.toHumanString()}.`,
      metric: queues.packager.metricApproximateAgeOfOldestMessage({ period: PERIOD }),
      when: { above: MAX_MESSAGE_AGE.toSeconds() },
    },
  ];
}

function functionAlarms({ functions }: Watched): AlarmDefinition[] {
  const sweeper = functions.sweeper.function;
  return [
    {
      title: 'Consumer crashes',
      meaning: 'the consumer could not start, or was killed.',
      metric: functions.consumer.function.metricErrors({ period: PERIOD }),
      when: { above: 0 },
    },
    {
      title: 'Throttled',
      meaning: 'the account ran out of concurrent Lambdas, so requests wait with no job to show for them.',
      metric: new MathExpression({
        label: 'Throttles of the consumer and the sweeper',
        expression: 'SUM([consumer, sweeper])',
        usingMetrics: {
          consumer: functions.consumer.function.metricThrottles(),
          sweeper: sweeper.metricThrottles(),
        },
        period: PERIOD,
      }),
      when: { above: 0 },
    },
    {
      title: 'Sweeper stopped',
      meaning: 'no sweep has succeeded for 15 minutes, so waiting jobs do not start.',
      metric: new MathExpression({
        label: 'Successful sweeps',
        expression: 'runs - errors',
        usingMetrics: { runs: sweeper.metricInvocations(), errors: sweeper.metricErrors() },
        period: PERIOD,
      }),
      when: 'silence',
      periods: 3,
    },
  ];
}

/** A policy of our own replaces the topic's default one, which let the account's alarms publish. */
function admitAlarms(topic: Topic): void {
  topic.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
      actions: ['sns:Publish'],
      resources: [topic.topicArn],
      conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(topic).account } },
    }),
  );
}

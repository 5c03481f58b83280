import {
  AlarmStatusWidget,
  Dashboard,
  GraphWidget,
  type IAlarm,
  type IMetric,
  LogQueryWidget,
} from 'aws-cdk-lib/aws-cloudwatch';
import type { Construct } from 'constructs';
import type { Watched } from './alarms.ts';
import { Handler } from './handler.ts';
import { jobMetric } from './job-metric.ts';

const FULL_WIDTH = 24;
const JOB_COUNTS = ['JobsCreated', 'JobsUnchanged', 'JobsFailed', 'JobsIgnored', 'JobRetries'] as const;

function graph(title: string, left: IMetric[], right: IMetric[] = []): GraphWidget {
  return new GraphWidget({ title, left, right, width: FULL_WIDTH / 3 });
}

export function createDashboard(scope: Construct, watched: Watched, alarms: readonly IAlarm[]): Dashboard {
  const { packager, deadLetters, ruleDeadLetters } = watched.queues;
  const { consumer, sweeper } = watched.functions;
  const jobCounts = JOB_COUNTS.map((name) => jobMetric(scope, name));
  const handlers = scope.node.findAll().filter((child) => child instanceof Handler);
  const recentErrors = new LogQueryWidget({
    title: 'Recent errors',
    logGroupNames: handlers.map(({ logGroup }) => logGroup.logGroupName),
    queryLines: [
      'fields @timestamp, job_id, code, message',
      'filter level = "ERROR"',
      'sort @timestamp desc',
      'limit 50',
    ],
    width: FULL_WIDTH,
  });
  return new Dashboard(scope, 'Dashboard', {
    widgets: [
      [new AlarmStatusWidget({ title: 'Alarms', alarms: [...alarms], width: FULL_WIDTH })],
      [
        graph('Jobs', jobCounts),
        graph('Bytes read for hashing', [jobMetric(scope, 'BytesRead')]),
        graph(
          'Queue',
          [
            packager.metricApproximateNumberOfMessagesVisible({ label: 'Waiting' }),
            packager.metricApproximateNumberOfMessagesNotVisible({ label: 'In flight' }),
          ],
          [packager.metricApproximateAgeOfOldestMessage({ label: 'Oldest (seconds)' })],
        ),
      ],
      [
        graph('Dead letters', [
          deadLetters.metricApproximateNumberOfMessagesVisible({ label: 'Jobs' }),
          ruleDeadLetters.metricApproximateNumberOfMessagesVisible({ label: 'Rules' }),
        ]),
        graph(
          'Consumer',
          [consumer.function.metricErrors(), consumer.function.metricThrottles()],
          [consumer.function.metricDuration({ statistic: 'Maximum' })],
        ),
        graph('Sweeper', [sweeper.function.metricInvocations(), sweeper.function.metricErrors()]),
      ],
      [recentErrors],
    ],
  });
}

import type { Metric as JobMetric } from '@baler/service';
import { Duration, Stack } from 'aws-cdk-lib';
import { Metric } from 'aws-cdk-lib/aws-cloudwatch';
import type { Construct } from 'constructs';

export const PERIOD = Duration.minutes(5);

/** The handlers write these to their logs, in CloudWatch's embedded format. */
export function jobMetric(scope: Construct, metricName: JobMetric): Metric {
  const dimensionsMap = { Stack: Stack.of(scope).stackName };
  return new Metric({ namespace: 'Baler', metricName, dimensionsMap, statistic: 'Sum', period: PERIOD });
}

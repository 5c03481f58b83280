import type { RunningStack } from '@baler/service';
import type { Log } from '@baler/store';

/** One JSON object a line, which CloudWatch Logs Insights can query. `console` would put text before it. */
export const jsonLog: Log = (level, message, fields) => {
  const line = { timestamp: new Date().toISOString(), level: level.toUpperCase(), message, ...fields };
  process.stdout.write(`${JSON.stringify(line)}\n`);
};

/** Counts in CloudWatch's embedded metric format, which takes a log line and no request or permission. */
export function embeddedMetrics(stackName: string): RunningStack['count'] {
  return (metric, amount) => {
    const Metrics = [{ Name: metric, Unit: metric === 'BytesRead' ? 'Bytes' : 'Count' }];
    const _aws = {
      Timestamp: Date.now(),
      CloudWatchMetrics: [{ Namespace: 'Baler', Dimensions: [['Stack']], Metrics }],
    };
    process.stdout.write(`${JSON.stringify({ _aws, Stack: stackName, [metric]: amount })}\n`);
  };
}

import { type JobRecord, viewOf } from '@baler/service';
import type { Log } from '@baler/store';
import type { Output } from '../terminal/output.ts';
import { describeStanding } from './describe-job.ts';

/** The engine's warnings and errors, as lines on standard error. `noteJob` tells how jobs end. */
export function terminalLog(output: Output): Log {
  return (level, message, fields) => {
    if (level === 'info' || fields.status !== undefined) return;
    const known = Object.entries(fields).filter(([, value]) => value !== undefined);
    const details = known.map(([name, value]) => `${name}=${JSON.stringify(value)}`);
    output.note([`${level}: ${message}`, ...details].join(' '));
  };
}

/** Logs a job's end on standard error. */
export function noteJob(output: Output, record: JobRecord): void {
  const job = viewOf(record);
  const [summary, ...details] = describeStanding(job);
  for (const line of [`Job ${job.id}: ${summary}`, ...details]) output.note(line);
  if (job.error) output.error(job.error);
  output.warnings(job.warnings);
}

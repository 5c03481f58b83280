import type { JobRow } from '@baler/console/api-types';
import type { JobStatus } from '@baler/service';
import { formatBytes, formatCount } from '@baler/store/quantities';
import type { VNode } from 'preact';
import type { IconName } from '../parts/icon.tsx';
import { Badge, type Tone } from '../parts/states.tsx';
import { fullTime } from '../parts/values.tsx';

export const STATUSES: Readonly<Record<JobStatus, { label: string; tone: Tone; icon: IconName }>> = {
  waiting: { label: 'Waiting', tone: 'warn', icon: 'clock' },
  running: { label: 'Running', tone: 'busy', icon: 'spinner' },
  created: { label: 'Created', tone: 'good', icon: 'done' },
  unchanged: { label: 'Unchanged', tone: 'busy', icon: 'equal' },
  failed: { label: 'Failed', tone: 'bad', icon: 'cross' },
  ignored: { label: 'Ignored', tone: 'plain', icon: 'minus' },
};

export function StatusBadge({ status }: { status: JobStatus }): VNode {
  const { label, tone, icon } = STATUSES[status];
  return (
    <Badge tone={tone} icon={icon}>
      {label}
    </Badge>
  );
}

export function titleOf(job: JobRow): string {
  return job.name ?? job.folder ?? `Job ${job.id.slice(0, 8)}`;
}

export function isOpen({ status }: JobRow): boolean {
  return status === 'waiting' || status === 'running';
}

export function sizeOf({ entries = 0, bytes = 0 }: Pick<JobRow, 'entries' | 'bytes'>): string {
  return `${formatCount(entries, 'file')} · ${formatBytes(bytes)}`;
}

export function waitOf({ waiting_for, due_at }: JobRow): string {
  if (waiting_for === 'settle' && due_at) return `Waiting for late files until ${fullTime(due_at)}`;
  if (waiting_for === 'wait_for') return 'Waiting for the file named in wait_for';
  return waiting_for === 'retry' ? 'Waiting to be tried again' : 'Waiting in the queue';
}

import type { PackagedResult } from '@baler/pack';
import type { ErrorCode } from '@baler/store';
import { type JobRecord, statusOf } from '../state/job-record.ts';
import { Unproven } from './report.ts';

const FIXES: Partial<Record<ErrorCode, string>> = {
  AccessDenied:
    'The stack itself was refused. Admit its consumer, coordinator and hasher roles in the policies of the bucket and its ' +
    'KMS key, list that key in "kmsKeyArns", and use a bucket that is not "readOnly".',
  WorkflowRejected:
    "The registry's workflow refuses the sample files. Use a bucket that demands no workflow.",
};

/** The job's result, if it has this status and as many files as were uploaded. */
export function expectPackaged(
  job: JobRecord,
  status: PackagedResult['status'],
  files: number,
): PackagedResult {
  const result = job.state.kind === 'finished' ? job.state.result : undefined;
  if (result?.status !== status) throw unexpectedEnd(job, status);
  if (result.entries !== files) {
    throw new Unproven(
      'failed',
      `The job ${job.id} packaged ${result.entries} of ${files} files.`,
      'See which rules apply there with "baler recipe explain", and use a prefix where none leaves files out.',
    );
  }
  return result;
}

export function unexpectedEnd(job: JobRecord, expected: string): Unproven {
  const { id, state } = job;
  const error =
    state.kind === 'finished' && state.result.status === 'failed' ? state.result.error : undefined;
  const cause = error ? ` ${error.code}: ${error.message}` : '';
  return new Unproven(
    'failed',
    `The job ${id} ended as ${statusOf(job)}, and should have ended as ${expected}.${cause}`,
    (error && FIXES[error.code]) ?? `See "baler job ${id}", and the stack's log lines with that id.`,
  );
}

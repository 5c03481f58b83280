/** In the order of the report. */
export const CHECK_NAMES = [
  'upload',
  'message',
  'repeat',
  'overwrite',
  'crate-event',
  'crate-package',
  'watch',
  'large-job',
  'large-repeat',
  'failure',
  'cleanup',
] as const;

export type CheckName = (typeof CHECK_NAMES)[number];

export interface SelftestCheck {
  readonly name: string;
  /** True only if the check ran and passed. */
  readonly ok: boolean;
  readonly status: 'passed' | 'failed' | 'not-run';
  /** What it proved, what went wrong, or why it could not run. */
  readonly detail: string;
  /** What mends a failure, or would let the check run. */
  readonly fix?: string | undefined;
}

export interface SelftestReport {
  /** No check failed, and the run was not stopped. Some checks may not have run. */
  readonly ok: boolean;
  readonly checks: readonly SelftestCheck[];
}

export interface SelftestProgress {
  readonly checks_done: number;
  readonly checks_total: number;
  readonly running: readonly string[];
}

/** Ends a check that has not passed. */
export class Unproven extends Error {
  override readonly name = 'Unproven';
  readonly status: 'failed' | 'not-run';
  readonly fix: string | undefined;

  constructor(status: 'failed' | 'not-run', detail: string, fix?: string) {
    super(detail);
    this.status = status;
    this.fix = fix;
  }
}

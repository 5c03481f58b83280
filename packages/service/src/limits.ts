export const MAX_SETTLE_SECONDS = 86_400;

export const DEFAULT_DEPTH = 2;
export const MAX_DEPTH = 32;
export const DEFAULT_QUIET_SECONDS = 300;
export const MAX_WAIT_SECONDS = 7 * 86_400;
export const MAX_NEW_FILES = 1_000_000_000;

export const DEFAULT_PENDING_LISTED = 100;
export const DEFAULT_JOB_WAIT_SECONDS = 3600;
/** The sweeper runs once a minute, and a cold stack is slow. */
export const DEFAULT_SELFTEST_WAIT_SECONDS = 300;

export const DEFAULT_JOBS_PER_SECOND = 5;
export const MIN_JOBS_PER_SECOND = 0.001;
export const MAX_JOBS_PER_SECOND = 1000;

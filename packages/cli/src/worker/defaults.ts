export const DEFAULT_CONCURRENT_JOBS = 4;
export const MAX_CONCURRENT_JOBS = 64;

/** How long running jobs may go on after a stop, before their messages go back to the queue. */
export const JOB_STOP_GRACE_MS = 15_000;

/** The whole stop fits in the 30 seconds that ECS and Kubernetes allow by default. */
export const WORKER_STOP_MS = JOB_STOP_GRACE_MS + 10_000;

export const SWEEP_INTERVAL_MS = 60_000;
/** Requests cost nothing there, and someone is watching. */
const LOCAL_SWEEP_INTERVAL_MS = 1000;
export const LOCAL_WORKER = {
  concurrency: DEFAULT_CONCURRENT_JOBS,
  stopGraceMs: JOB_STOP_GRACE_MS,
  sweepIntervalMs: LOCAL_SWEEP_INTERVAL_MS,
};

/** Local mode tries this port first, so that a shell's exported variables outlive a restart. */
export const USUAL_PORT = 4569;

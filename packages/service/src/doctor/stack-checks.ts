import type { MeasuredQueue } from '@baler/store';
import { listJobs } from '../jobs/list-jobs.ts';
import { readSources } from '../stack/stored-sources.ts';
import { lastSweepMs } from '../sweeper/sweep.ts';
import { examine, fine, type HealthFinding, type Verdict } from './finding.ts';
import type { InspectableStack } from './inspectable-stack.ts';

/** The sweeper runs each minute, and may miss a few without harm. */
const SWEEPER_SILENCE_MS = 5 * 60_000;
const RECENT_FAILURES = 20;
const RECENT_MS = 7 * 86_400_000;

export async function examineParts(stack: InspectableStack): Promise<HealthFinding[]> {
  const { name } = stack;
  const queues = { permission: 'sqs:GetQueueAttributes' };
  const state = { permission: `reading s3://${stack.state.name}` };
  const findings = await Promise.all([
    examine('queue', name, { severity: 'error', ...queues }, () => packagerQueue(stack)),
    examine('dead-letters', name, { severity: 'unknown', ...queues }, () => deadLetters(stack)),
    examine('state', name, { severity: 'error', ...state }, () => settings(stack)),
    examine('sweeper', name, { severity: 'unknown', ...state }, () => sweeper(stack)),
    examine('access', name, { severity: 'unknown', ...state }, () => deniedJobs(stack)),
    examine('quota', name, { severity: 'unknown', permission: 'lambda:GetAccountSettings' }, () =>
      quota(stack),
    ),
  ]);
  return findings.flat();
}

async function packagerQueue({ queue }: InspectableStack): Promise<Verdict> {
  const { waiting, inFlight } = await queue.depth();
  if (waiting === 0 || inFlight > 0) return fine(`Messages waiting: ${waiting}. In progress: ${inFlight}.`);
  return {
    severity: 'warning',
    message: `Messages waiting: ${waiting}, and none is in progress.`,
    fix: 'If this lasts, check that the queue still triggers the consumer, or start "baler worker".',
  };
}

async function deadLetters(stack: InspectableStack): Promise<Verdict[]> {
  const held = async (queue: MeasuredQueue | undefined, what: string, fix: string): Promise<Verdict[]> => {
    if (!queue) return [];
    const { waiting, inFlight } = await queue.depth();
    const message = `${what}: ${waiting + inFlight}.`;
    return [
      waiting + inFlight === 0 ? fine(message) : { severity: 'error', message, fix: `${fix} ${queue.url}` },
    ];
  };
  const verdicts = await Promise.all([
    held(
      stack.deadLetters,
      'Messages that ran out of attempts',
      '"baler jobs --status failed" shows them. Fix the cause and "baler retry" each, then delete its message from',
    ),
    held(
      stack.ruleDeadLetters,
      'Events that a rule could not deliver',
      'They have no jobs. Pass the body of each to "baler event". One whose ERROR_CODE is INVALID_JSON holds no event: correct its rule\'s template, and "baler send" its folder. Then delete each from',
    ),
    held(
      stack.watchDeadLetters,
      'Uploads that a watch could not note',
      'The watcher\'s log has the cause. Fix it, then move the events back with "aws sqs start-message-move-task" from',
    ),
  ]);
  return verdicts.flat();
}

async function settings(stack: InspectableStack): Promise<Verdict> {
  const sources = Object.entries(await readSources(stack));
  return fine(`${sources.map(([name, { enabled }]) => `${name} is ${enabled ? 'on' : 'off'}`).join(', ')}.`);
}

async function sweeper(stack: InspectableStack): Promise<Verdict> {
  const lastMs = await lastSweepMs(stack.state);
  const since = lastMs === undefined ? undefined : new Date(lastMs).toISOString();
  if (lastMs !== undefined && stack.clock.nowMs() - lastMs < SWEEPER_SILENCE_MS)
    return fine(`It last ran at ${since}.`);
  return {
    severity: 'error',
    message: `No sweep has finished ${since ? `since ${since}` : 'yet'}, so jobs that wait will not go on.`,
    fix:
      stack.config.event_bus === null
        ? 'Start "baler worker", which also sweeps.'
        : "A new stack needs a minute. Otherwise check that the sweeper's schedule is enabled, and read its log.",
  };
}

async function quota(stack: InspectableStack): Promise<Verdict | []> {
  const wanted = stack.config.concurrent_lambdas;
  if (wanted === undefined) return [];
  const allowed = await stack.lambdaQuota();
  const message = `With one large job it can run ${wanted} Lambdas at once, and the account allows ${allowed}.`;
  if (wanted <= allowed) return fine(message);
  return {
    severity: 'warning',
    message: `${message} Hashers would then keep the consumer and the sweeper from running.`,
    fix: 'Ask for more concurrent executions under Lambda in Service Quotas. Until then, deploy with "smallAccount": true.',
  };
}

/** The caller cannot act as the consumer, so its jobs are the only evidence of what it may do. */
async function deniedJobs(stack: InspectableStack): Promise<Verdict> {
  const { jobs } = await listJobs(stack, { status: 'failed', limit: RECENT_FAILURES });
  const denied = jobs.find(
    ({ error, updated_at }) =>
      error?.code === 'AccessDenied' && stack.clock.nowMs() - Date.parse(updated_at) < RECENT_MS,
  );
  if (!denied) return fine('No recent job was denied access.');
  return {
    severity: 'warning',
    message: `The job ${denied.id} was denied access. ${denied.error?.message}`,
    fix: `Admit the consumer's role in the bucket's and the key's policy, then run "baler retry ${denied.id}".`,
  };
}

import { retryJob } from '@baler/service';
import type { Subject } from '../oracle/history.ts';
import { checkJob, failuresOf, type Ledger, reportsOf } from '../oracle/jobs.ts';
import { cameBack } from '../oracle/latest.ts';
import { Violation } from '../world/violation.ts';
import type { World } from '../world/world.ts';
import { Deployment, type FanOut, STATE_BUCKET } from './deployment.ts';
import { judge } from './judge.ts';
import { BUCKET, requestFor, type Site } from './site.ts';

const EXPECTED_FAILURES = ['EmptyFolder', 'RetriesExhausted'];

interface Plot {
  /** Messages, edits and retries come at any time within this. */
  readonly spanMs: number;
  readonly edits: number;
  readonly fanOut?: FanOut | undefined;
  /** The folder starts empty, so that jobs fail, and someone asks for this many retries without looking. */
  readonly blindRetries?: number;
}

/** Sends messages to a stack while the folder changes, lets an operator try again, and judges jobs and package. */
export async function throughQueue(
  site: Site,
  { spanMs, edits, fanOut, blindRetries = 0 }: Plot,
): Promise<void> {
  const { world } = site;
  const { chance } = world;
  const deployment = new Deployment(site, fanOut);
  const { queue, events } = deployment;
  const ledger: Ledger = {
    store: site.store,
    stateBucket: STATE_BUCKET,
    events,
    deadLetters: queue.deadLetters,
  };
  const subject = site.subject('runs/r1', 'runs/r1/');
  const sometime = (name: string, script: () => void) =>
    world.act(name, () => world.wait(chance.between(0, spanMs)).then(script));

  const jobIds: string[] = [];
  for (let left = chance.between(1, 3); left > 0; left -= 1) {
    sometime('sender', () => jobIds.push(queue.send(someMessage(site, subject))));
  }
  for (let left = edits; left > 0; left -= 1) sometime('edit', () => site.edit(subject));
  if (blindRetries > 0) site.store.remove(BUCKET, `${subject.prefix}a`);
  for (let left = blindRetries; left > 0; left -= 1) {
    sometime('operator', () => jobIds.length > 0 && retry(world, deployment, chance.pick(jobIds)));
  }
  await deployment.runToRest(world.nowMs + spanMs, () => {
    if (chance.odds(0.5)) tryAgain(world, deployment, ledger, jobIds);
  });
  await judgeJobs(site, subject, ledger, jobIds);
}

function someMessage({ world, store }: Site, subject: Subject): string {
  const kind = world.chance.pick(['request', 'request', 'run completed', 'wait_for']);
  if (kind === 'request') return requestFor(subject);
  if (kind === 'wait_for') {
    world.after(world.chance.between(0, 90_000), () => store.put(BUCKET, `${subject.prefix}done`, ''));
    return requestFor(subject, { wait_for: 'done' });
  }
  const detail = {
    status: 'COMPLETED',
    runId: subject.prefix.split('/').at(-2),
    runOutputUri: `s3://${BUCKET}/${subject.prefix}`,
  };
  return JSON.stringify({ source: 'aws.omics', 'detail-type': 'Run Status Change', detail });
}

/** An operator redrives the dead letters and retries the failed jobs. */
function tryAgain(world: World, deployment: Deployment, ledger: Ledger, jobIds: readonly string[]): void {
  for (const { id, body } of deployment.queue.deadLetters.splice(0)) deployment.queue.send(body, id);
  for (const id of jobIds.filter((id) => reportsOf(ledger, id).at(-1)?.status === 'failed')) {
    retry(world, deployment, id);
  }
}

function retry(world: World, deployment: Deployment, id: string): void {
  world.act('operator', async () => {
    const { kind } = await deployment.run('retry', (stack) => retryJob(stack, id));
    if (kind === 'returned') world.count('retries by hand');
  });
}

async function judgeJobs(site: Site, subject: Subject, ledger: Ledger, jobIds: readonly string[]) {
  for (const id of jobIds) checkJob(ledger, id);
  const failures = jobIds.flatMap((id) => failuresOf(ledger, id));
  const needless = failures.find((code) => !EXPECTED_FAILURES.includes(code));
  if (needless) throw new Violation('true report', `A job failed with ${needless} for no reason.`);
  subject.reports.push(...jobIds.flatMap((id) => reportsOf(ledger, id)));
  for (const { status } of subject.reports) site.world.count(`jobs ${status}`);
  const wasGivenUp = failures.includes('RetriesExhausted');
  if (wasGivenUp) site.world.count('runs with a job given up');
  // No retry follows an attempt whose job has ended, so what it left half done waits for another job.
  await judge(site, [subject], { awaitsJob: () => wasGivenUp || cameBack(subject) });
}

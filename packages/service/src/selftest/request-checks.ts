import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { PackagedResult } from '@baler/pack';
import { installPackage, withPackage } from '@baler/registry';
import { FAN_OUT_FIELD } from '../sources/inbound.ts';
import { openMarkerKey } from '../state/job-index.ts';
import { expectPackaged, unexpectedEnd } from './expect-job.ts';
import { Unproven } from './report.ts';
import type { Trial } from './trial.ts';

/* Each check returns what it proved, or throws. */

const SMALL = 'small';
const LARGE = 'large';
const OVERWRITTEN = 'a.txt';
const FILES = [OVERWRITTEN, 'b/c.txt', 'd e+f.txt'];
const FIRST_TEXT = 'The first version';
const SECOND_TEXT = 'The second version';

export async function checkUpload(trial: Trial): Promise<string> {
  for (const file of FILES) await trial.upload(SMALL, file, trial.contentOf(FIRST_TEXT));
  return `You can write to ${trial.uri}.`;
}

export async function checkMessage(trial: Trial): Promise<{ detail: string; first: PackagedResult }> {
  const first = expectPackaged(await trial.request(SMALL), 'created', FILES.length);
  await expectInstalled(trial, first, FIRST_TEXT);
  return {
    first,
    detail: `A message made a package of ${FILES.length} files, which installs with every hash right.`,
  };
}

export async function checkRepeat(trial: Trial): Promise<string> {
  expectPackaged(await trial.request(SMALL), 'unchanged', FILES.length);
  return 'The same message again added no revision.';
}

export async function checkOverwrite(trial: Trial, first: PackagedResult): Promise<string> {
  if ((await trial.stack.buckets.versioning(trial.root.bucket)) !== 'enabled') {
    throw new Unproven(
      'not-run',
      'Versioning is not on in this bucket, so an overwrite breaks the revisions that hold the file.',
      'Turn versioning on. "baler doctor" gives the command.',
    );
  }
  await trial.upload(SMALL, OVERWRITTEN, trial.contentOf(SECOND_TEXT));
  const second = expectPackaged(await trial.request(SMALL), 'created', FILES.length);
  await expectInstalled(trial, second, SECOND_TEXT);
  await expectInstalled(trial, first, FIRST_TEXT);
  return 'An overwritten file gave a new revision, and the old revision still installs the old bytes.';
}

export async function checkLargeJob(trial: Trial): Promise<string> {
  for (const file of FILES) await trial.upload(LARGE, file, trial.contentOf(LARGE));
  const { result, route } = await fanOut(trial, 'created');
  await expectInstalled(trial, result, LARGE);
  return `A job was listed, hashed and finished ${route}, and its package installs.`;
}

export async function checkLargeRepeat(trial: Trial): Promise<string> {
  const { route } = await fanOut(trial, 'unchanged');
  return `The same job again, with nothing to hash, ended as unchanged ${route}.`;
}

export async function checkFailure(trial: Trial): Promise<string> {
  const { state, config } = trial.stack;
  const job = await trial.request('empty', { allow_empty: false });
  const result = job.state.kind === 'finished' ? job.state.result : undefined;
  if (result?.status !== 'failed' || result.error.code !== 'EmptyFolder')
    throw unexpectedEnd(job, 'failed with EmptyFolder');
  // The marker is deleted only once the event has been accepted.
  if (!(await trial.waitFor(async () => ((await state.head(openMarkerKey(job))) ? undefined : true)))) {
    throw new Unproven(
      'failed',
      `The job ${job.id} failed as it should, but its event was not out after ${trial.timeoutSeconds} s.`,
      'The consumer\'s log has the cause, under "the outcome will be announced later". Check that it may call events:PutEvents.',
    );
  }
  const event =
    config.event_bus === null
      ? 'its package-failed event was given out. This stack has no EventBridge'
      : 'EventBridge accepted its package-failed event. Expect the Failed jobs alarm';
  return `A request for an empty folder failed with EmptyFolder, and ${event}.`;
}

async function fanOut(
  trial: Trial,
  status: PackagedResult['status'],
): Promise<{ result: PackagedResult; route: string }> {
  const job = await trial.request(LARGE, { [FAN_OUT_FIELD]: true });
  const result = expectPackaged(job, status, FILES.length);
  if (job.handed_to !== undefined) return { result, route: 'by the state machine' };
  if (result.warnings.some(({ code }) => code === 'UnknownField')) {
    const detail = 'The stack is of an earlier release, which cannot be asked to fan a small job out.';
    throw new Unproven('not-run', detail, 'Deploy this release.');
  }
  if (trial.stack.config.event_bus === null)
    return { result, route: "by a large job's steps in the worker (this stack has no state machine)" };
  const detail = 'A worker took the job, and ran its steps without the state machine.';
  throw new Unproven('not-run', detail, 'Stop "baler worker" while the selftest runs.');
}

async function expectInstalled(trial: Trial, { uri }: PackagedResult, text: string): Promise<void> {
  const { engine } = trial.stack;
  const directory = await mkdtemp(join(tmpdir(), 'baler-'));
  try {
    const problem = await withPackage(engine, uri, async (pkg) => {
      for await (const { reason } of (await installPackage(engine, pkg, directory)).problems) return reason;
      const installed = await readFile(join(directory, OVERWRITTEN), 'utf8');
      return installed === trial.contentOf(text) ? undefined : `${OVERWRITTEN} is not what was uploaded.`;
    });
    if (problem !== undefined) throw new Error(`The revision does not install. ${problem}`);
  } finally {
    await rm(directory, { recursive: true, force: true });
  }
}

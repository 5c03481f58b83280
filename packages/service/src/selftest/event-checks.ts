import { createCrate, METADATA_FILE, writeCrate } from '@baler/ro-crate';
import { displayFolder, type ErrorCode, quote } from '@baler/store';
import { formDecoded } from '../events/event-key.ts';
import { retryJob } from '../jobs/retry-job.ts';
import { depthOf } from '../settings/prefix.ts';
import { recipeFor } from '../settings/recipe.ts';
import { parseWatch, placementProblem } from '../settings/watch.ts';
import { readInbound } from '../sources/inbound.ts';
import { WATCH_TRIGGER } from '../sources/trigger.ts';
import { activeRecipes } from '../stack/stored-recipes.ts';
import { addWatch } from '../stack/stored-watches.ts';
import { type JobRecord, readJob } from '../state/job-record.ts';
import { expectPackaged } from './expect-job.ts';
import { Unproven } from './report.ts';
import type { Trial } from './trial.ts';

/** Its raw and its form-encoded spelling differ, and each can be taken for the other. */
const AWKWARD = 'a b+c%20';
const WATCHED = 'watched';
const WATCHED_RUN = `${WATCHED}/run`;
const DATA_FILE = 'data.txt';
/** A source's defaults can demand a metadata file, a valid crate or a workflow. */
const REFUSALS_OF_SAMPLES: readonly ErrorCode[] = ['CrateRejected', 'InvalidMetadata', 'WorkflowRejected'];

export async function checkCrateEvent(trial: Trial): Promise<{ detail: string; job: JobRecord }> {
  await expectEvents(trial, AWKWARD);
  await trial.upload(AWKWARD, DATA_FILE);
  const datePublished = new Date(trial.stack.clock.nowMs()).toISOString();
  const crate = writeCrate(createCrate({ name: trial.name, datePublished }));
  const id = await trial.jobBegunBy(AWKWARD, 'ro-crate', () => trial.upload(AWKWARD, METADATA_FILE, crate));
  if (id === undefined) throw silence(trial, 'a crate', "the stack's RoCrate rule is enabled");
  const job = await endedWithoutSettling(trial, id);

  const event = readInbound(job.body);
  const spelt = (event.kind === 'sighting' && event.file?.key) || '';
  const key = trial.folder(AWKWARD).prefix + METADATA_FILE;
  const shown = quote(spelt.slice(spelt.indexOf(trial.name) + trial.name.length));
  if (spelt !== key && formDecoded(spelt) !== key) {
    const detail = `The event's key ends in ${shown}, which is neither raw nor form-encoded.`;
    throw new Unproven('failed', detail, 'Report this as a bug. Until then, send requests for such folders.');
  }
  const form = spelt === key ? 'raw' : 'form-encoded';
  return { job, detail: `An uploaded crate began a job. Events spell keys ${form}: ${shown}.` };
}

export function checkCratePackage(job: JobRecord): string {
  if (job.state.kind === 'ignored') {
    throw new Unproven(
      'not-run',
      'The ro-crate source is off, or its settings leave this folder out, so the job was ignored.',
      `"baler job ${job.id}" gives the reason. The selftest changes no source's setting.`,
    );
  }
  const result = job.state.kind === 'finished' ? job.state.result : undefined;
  if (result?.status === 'failed' && REFUSALS_OF_SAMPLES.includes(result.error.code)) {
    throw new Unproven(
      'not-run',
      `The ro-crate source's own settings ask more of a folder than the sample has (${result.error.code}).`,
      'Upload a real crate to see it packaged.',
    );
  }
  expectPackaged(job, 'created', [DATA_FILE, METADATA_FILE].length);
  return `The crate's folder ${quote(`${AWKWARD}/`)} became a package.`;
}

export async function checkWatch(trial: Trial): Promise<string> {
  const { stack } = trial;
  const watch = parseWatch({
    prefix: displayFolder(trial.folder(WATCHED)),
    depth: depthOf(trial.folder(WATCHED_RUN).prefix),
    quiet_seconds: 1,
    defaults: { workflow: '' },
  });
  if (placementProblem(watch, [], stack.config.watchable) !== undefined) {
    const fix = 'Use a prefix inside "watchable", or add this one there and redeploy.';
    throw new Unproven('not-run', 'The stack cannot watch this prefix.', fix);
  }
  await expectEvents(trial, WATCHED_RUN);
  trial.watched = watch.prefix;
  await addWatch(stack, watch);
  const id = await trial.jobBegunBy(WATCHED_RUN, WATCH_TRIGGER.type, () =>
    trial.upload(WATCHED_RUN, DATA_FILE),
  );
  if (id === undefined)
    throw silence(trial, 'a file under a watch', "the watcher's and the sweeper's logs show no error");
  expectPackaged(await trial.ended(id), 'created', 1);
  return 'Under a temporary watch, an upload went through the watcher and the sweeper, and became a package.';
}

async function expectEvents(trial: Trial, path: string): Promise<void> {
  const { stack, root } = trial;
  // A recipe could give an event's job the name of a real package.
  if (recipeFor(await activeRecipes(stack), trial.folder(path)))
    throw new Unproven('not-run', 'A recipe covers the folder.', 'Use a prefix that no recipe covers.');
  if (stack.config.event_bus !== null && !(await stack.buckets.sendsEvents(root.bucket)))
    throw new Unproven(
      'failed',
      'The bucket sends no events to EventBridge.',
      'Turn on Amazon EventBridge under the bucket\'s Properties in the S3 console, or redeploy with "notifications" on for it.',
    );
}

/** A source can have its jobs wait for a day, and this folder is complete. */
async function endedWithoutSettling(trial: Trial, id: string): Promise<JobRecord> {
  const state = await trial.waitFor(async () => {
    const now = (await readJob(trial.stack.state, id))?.value.state;
    return now?.kind === 'running' ? undefined : now;
  });
  if (state?.kind === 'waiting' && state.reason === 'settle') await retryJob(trial.stack, id);
  return trial.ended(id);
}

function silence({ stack, timeoutSeconds }: Trial, what: string, toCheck: string): Unproven {
  return new Unproven(
    'failed',
    `No job began within ${timeoutSeconds} s of the upload of ${what}.`,
    stack.config.event_bus === null
      ? "A queue of your own gets no events until you send the bucket's to it. Otherwise read the worker's log."
      : `S3 can take five minutes to start sending events. After that, run "baler doctor", and check that ${toCheck}.`,
  );
}

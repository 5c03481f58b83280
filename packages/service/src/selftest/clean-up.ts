import { manifestKey, pointerPrefix } from '@baler/manifest';
import { HEAD_PREFIX, hashIndexPrefixes } from '@baler/registry';
import { type DataStore, displayFolder, type Folder, formatCount, messageOf } from '@baler/store';
import pMap from 'p-map';
import { forgetWatch, listWatches } from '../stack/stored-watches.ts';
import { isOpen, type JobRecord, readJob } from '../state/job-record.ts';
import { Unproven } from './report.ts';
import type { Trial } from './trial.ts';

const ERASE_CONCURRENCY = 8;

/** Removes the run's watch, files and packages, with every version. One refusal does not keep the rest from going. */
export async function cleanUp(trial: Trial, data: DataStore): Promise<string> {
  const left: string[] = [];
  const note = (error: unknown): void => void left.push(messageOf(error));
  await removeOwnWatch(trial).catch(note);
  for (const look of trial.unanswered) await look().catch(note);

  const places = new Map<string, Folder>([[trial.uri, trial.root]]);
  let untaken = 0;
  for (const [id, folder] of trial.jobs) {
    const job = await readJob(trial.stack.state, id).then((stored) => stored?.value, note);
    if (!job) untaken += 1;
    else if (isOpen(job)) left.push(`The job ${id} has not ended, and may still write its package.`);
    for (const place of job ? writtenBy(trial, job, folder) : []) places.set(displayFolder(place), place);
  }
  let erased = 0;
  const erase = async ({ bucket, prefix }: Folder): Promise<void> => {
    for (const version of await data.versions(bucket, prefix, {})) {
      await data.erase(version, {});
      erased += 1;
    }
  };
  await pMap(places.values(), (place) => erase(place).catch(note), { concurrency: ERASE_CONCURRENCY });

  if (left.length > 0) {
    throw new Unproven(
      'failed',
      `Not all was removed (${formatCount(left.length, 'problem')}). ${left[0]}`,
      `Delete ${trial.uri}, and with "baler rm" and "baler watch rm" whatever has ${trial.name} in its name. ` +
        'Next time, use the policy in docs/deployment.md and a bucket with no default retention.',
    );
  }
  const queued = untaken > 0 ? ' A request is still in the queue, and will fail with EmptyFolder.' : '';
  const late = trial.unanswered.size > 0 ? ' An event that comes late will find its folder empty.' : '';
  return `All that the run wrote in your buckets is gone: ${formatCount(erased, 'object version')}.${queued}${late}`;
}

async function removeOwnWatch({ stack, watched }: Trial): Promise<void> {
  if (watched === undefined) return;
  const watch = (await listWatches(stack)).find(({ prefix }) => prefix === watched);
  if (watch) await forgetWatch(stack, watch);
}

/**
 * The starts of the keys that a job wrote in its registry. A purge would not do: it keeps the head record, and
 * erases the whole registry's search index.
 */
function writtenBy(trial: Trial, { registry, name, state }: JobRecord, folder: Folder): Folder[] {
  if (state.kind === 'ignored' || registry === undefined || !name?.includes(trial.name)) return [];
  const result = state.kind === 'finished' ? state.result : undefined;
  // A manifest with no files does not hold the run's name, so another package could have it too.
  const manifests = result?.status === 'created' && result.entries > 0 ? [manifestKey(result.top_hash)] : [];
  return [
    pointerPrefix(name),
    `${HEAD_PREFIX}${name}.json`,
    ...manifests,
    ...hashIndexPrefixes(displayFolder(folder), name),
  ].map((prefix) => ({ bucket: registry, prefix }));
}

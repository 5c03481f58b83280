import {
  type JobQuery,
  type JobView,
  listJobs,
  listWatches,
  noSuchJob,
  type PendingFolder,
  pendingFolders,
  readJob,
  viewOf,
  type Watch,
} from '@baler/service';
import type { AwsStack } from './connect-stack.ts';

const JOBS_PER_PAGE = 200;

export async function jobById(stack: AwsStack, id: string, signal?: AbortSignal): Promise<JobView> {
  const job = await readJob(stack.state, id, signal);
  if (!job) throw noSuchJob(id);
  return viewOf(job.value);
}

/** Up to `limit` jobs, over as many pages as that takes. It returns whether older ones may be left. */
export async function* newestJobs(
  stack: AwsStack,
  { status, name, search, limit }: Omit<JobQuery, 'cursor'>,
  signal?: AbortSignal,
): AsyncGenerator<JobView, boolean> {
  let given = 0;
  let cursor: string | undefined;
  do {
    signal?.throwIfAborted();
    const page = await listJobs(stack, {
      status,
      name,
      search,
      cursor,
      limit: Math.min(JOBS_PER_PAGE, limit - given),
    });
    yield* page.jobs;
    given += page.jobs.length;
    cursor = page.cursor;
  } while (cursor !== undefined && given < limit);
  return cursor !== undefined;
}

/** Each watch with its pending folders, of which there are `limit` in all at most. */
export async function watchesWithPending(
  stack: AwsStack,
  limit: number,
): Promise<{ watches: (Watch & { readonly pending: PendingFolder[] })[]; more: boolean }> {
  const [all, { folders, more }] = await Promise.all([listWatches(stack), pendingFolders(stack, limit)]);
  const watches = all.map((watch) => ({
    ...watch,
    pending: folders.filter((folder) => folder.watch === watch.prefix),
  }));
  return { watches, more };
}

import { FormatError, parseJson } from '@baler/manifest';
import {
  JOB_STATUSES,
  type JobRecord,
  type JobView,
  listJobs,
  noSuchJob,
  queueDepths,
  readJob,
  retryJob,
  triggerName,
  viewOf,
} from '@baler/service';
import { Hono } from 'hono';
import * as z from 'zod';
import type { Depths, Job, JobRow, Paged } from '../api-types.ts';
import type { ConsoleContext } from '../console-context.ts';
import { countOutcomes } from '../count-outcomes.ts';
import { formOfRequest } from '../folder-form.ts';
import { indentedJson } from '../indented-json.ts';
import { queryOf } from '../inputs.ts';

export const JOBS_PER_PAGE = 25;

const jobsQuery = z.object({
  status: z.enum(JOB_STATUSES).optional(),
  name: z.string().optional(),
  search: z.string().optional(),
  cursor: z.string().optional(),
});
const outcomesQuery = z.object({ range: z.enum(['hour', 'day', 'month']) });

export function jobRoutes({ stack }: ConsoleContext): Hono {
  const recordOf = async (id: string): Promise<JobRecord> => {
    const job = await readJob(stack.state, id);
    if (!job) throw noSuchJob(id);
    return job.value;
  };
  return new Hono()
    .get('/jobs', async (c) => {
      const { jobs, cursor } = await listJobs(stack, { ...queryOf(c, jobsQuery), limit: JOBS_PER_PAGE });
      return c.json({ items: jobs.map(rowOf), cursor } satisfies Paged<JobRow>);
    })
    .get('/jobs/:id', async (c) => c.json(detailOf(await recordOf(c.req.param('id')))))
    .get('/jobs/:id/form', async (c) => {
      const job = await recordOf(c.req.param('id'));
      // A recipe adds to a message again when it is sent again.
      const body = job.trigger.type === 'message' ? job.body : (job.event_request ?? job.body);
      return c.json(formOfRequest(body, viewOf(job).folder));
    })
    .post('/jobs/:id/retry', async (c) => c.json(detailOf(await retryJob(stack, c.req.param('id')))))
    .get('/outcomes', async (c) => c.json(await countOutcomes(stack.state, queryOf(c, outcomesQuery).range)))
    .get('/depths', async (c) => {
      const { packager, dead } = await queueDepths(stack);
      return c.json({
        waiting: packager.waiting,
        in_flight: packager.inFlight,
        dead_letters: dead.length === 0 ? null : dead.reduce((sum, { waiting }) => sum + waiting, 0),
      } satisfies Depths);
    });
}

/** A request can be a megabyte, so a list leaves it out. */
function rowOf({ request: _request, ...job }: JobView): JobRow {
  return { ...job, trigger_name: triggerName(job.trigger) };
}

function detailOf(job: JobRecord): Job {
  const row = rowOf(viewOf(job));
  const body = job.event_request ?? job.body;
  try {
    return { ...row, request: indentedJson(parseJson(body, { lenient: true })) };
  } catch (error) {
    if (error instanceof FormatError) return { ...row, request: body };
    throw error;
  }
}

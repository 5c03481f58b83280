import { folderUri } from '@baler/pack';
import { displayFolder, type Folder, randomToken } from '@baler/store';
import type { InspectableStack } from '../doctor/inspectable-stack.ts';
import { listJobs } from '../jobs/list-jobs.ts';
import { sendRequest } from '../jobs/send-request.ts';
import { isOpen, type JobRecord, readJob } from '../state/job-record.ts';
import { RUN_MARK } from './redact.ts';
import { Unproven } from './report.ts';

const MIN_POLL_MS = 100;
const MAX_POLL_MS = 2000;
/** After a stop, work that the stack has in hand gets this long to end, so that what it writes can be removed. */
const WAIT_AFTER_STOP_MS = 20_000;
const JOBS_PER_PAGE = 20;
/** Between the clocks of S3 and SQS. */
const CLOCK_SLACK_MS = 5000;

/** One run's folder, and all that it has asked of the stack. A stop refuses new work, and shortens each wait. */
export class Trial {
  readonly stack: InspectableStack;
  readonly name: string;
  readonly root: Folder;
  readonly timeoutSeconds: number;
  /** By the id of each job, its folder. */
  readonly jobs = new Map<string, Folder>();
  /** The prefix of its watch, from just before that is added. */
  watched: string | undefined;
  /** For each upload whose event has begun no job so far, the way to look for one again. */
  readonly unanswered = new Set<() => Promise<string | undefined>>();
  readonly #signal: AbortSignal | undefined;
  #giveUpMs = Number.POSITIVE_INFINITY;

  constructor(stack: InspectableStack, scratch: Folder, timeoutSeconds: number, signal?: AbortSignal) {
    this.stack = stack;
    this.name = RUN_MARK + randomToken(stack.clock);
    this.root = { bucket: scratch.bucket, prefix: `${scratch.prefix}${this.name}/` };
    this.timeoutSeconds = timeoutSeconds;
    this.#signal = signal;
  }

  folder(path: string): Folder {
    return { bucket: this.root.bucket, prefix: `${this.root.prefix}${path}/` };
  }

  /** No other package can have a file with this text, and so none shares a manifest with the run's. */
  contentOf(text: string): string {
    return `${text}, for ${this.name}\n`;
  }

  async upload(path: string, file: string, content: string = this.contentOf(path + file)): Promise<void> {
    this.refuseIfStopped();
    const { bucket, prefix } = this.folder(path);
    await this.stack.engine.store.write({ bucket, key: prefix + file }, Buffer.from(content));
  }

  /** Sends a request for the folder, and gives its job once that has ended. */
  async request(path: string, fields: object = {}): Promise<JobRecord> {
    this.refuseIfStopped();
    const folder = this.folder(path);
    const target = { registry: folder.bucket, package_name: `${this.name}/${path}`, workflow: '' };
    const body = JSON.stringify({ source_prefix: folderUri(folder), ...target, ...fields });
    const { jobId } = await sendRequest(this.stack, body);
    this.jobs.set(jobId, folder);
    return this.ended(jobId);
  }

  async ended(id: string): Promise<JobRecord> {
    const read = async (): Promise<JobRecord | undefined> => (await readJob(this.stack.state, id))?.value;
    const job =
      (await this.waitFor(() => read().then((found) => (found && !isOpen(found) ? found : undefined)))) ??
      (await read());
    if (job && !isOpen(job)) return job;
    throw job ? this.#unfinished(job) : this.#untaken();
  }

  /** Makes `upload`, and gives the job that an event then begins for the folder. Undefined if none comes in time. */
  async jobBegunBy(path: string, trigger: string, upload: () => Promise<void>): Promise<string | undefined> {
    const sinceMs = (await this.stack.state.serverTimeMs()) - CLOCK_SLACK_MS;
    const look = async (): Promise<string | undefined> => {
      const id = await this.#findJob(trigger, sinceMs);
      if (id !== undefined) this.jobs.set(id, this.folder(path));
      if (id !== undefined) this.unanswered.delete(look);
      return id;
    };
    await upload();
    this.unanswered.add(look);
    return this.waitFor(look);
  }

  /** Undefined if `look` has found nothing by the time limit. */
  async waitFor<Found>(look: () => Promise<Found | undefined>): Promise<Found | undefined> {
    const { clock } = this.stack;
    const startMs = clock.nowMs();
    for (;;) {
      const found = await look();
      if (found !== undefined) return found;
      const nowMs = clock.nowMs();
      if (this.#signal?.aborted) this.#giveUpMs = Math.min(this.#giveUpMs, nowMs + WAIT_AFTER_STOP_MS);
      if (nowMs >= this.#giveUpMs) this.refuseIfStopped();
      if (nowMs - startMs >= this.timeoutSeconds * 1000) return undefined;
      await clock.sleep(Math.min(MAX_POLL_MS, Math.max(MIN_POLL_MS, (nowMs - startMs) / 10)));
    }
  }

  refuseIfStopped(): void {
    if (this.#signal?.aborted) throw new Unproven('not-run', 'The run was stopped.');
  }

  get uri(): string {
    return displayFolder(this.root);
  }

  async #findJob(trigger: string, sinceMs: number): Promise<string | undefined> {
    let cursor: string | undefined;
    do {
      const page = await listJobs(this.stack, { limit: JOBS_PER_PAGE, cursor });
      for (const job of page.jobs) {
        if (job.trigger.type === trigger && job.folder?.includes(this.name)) return job.id;
        if (Date.parse(job.created_at) < sinceMs) return undefined;
      }
      cursor = page.cursor;
    } while (cursor !== undefined);
    return undefined;
  }

  #untaken(): Unproven {
    return new Unproven(
      'failed',
      `The queue took the request, but no consumer began its job within ${this.timeoutSeconds} s.`,
      'Check that the queue still triggers the consumer and read its log, or start "baler worker". ' +
        'If "baler doctor" shows a backlog, give a longer --timeout.',
    );
  }

  #unfinished({ id, state, last_cause = '' }: JobRecord): Unproven {
    const where = state.kind === 'running' && state.execution ? 'its execution in Step Functions' : 'its log';
    return new Unproven(
      'failed',
      `The job ${id} was still ${state.kind} after ${this.timeoutSeconds} s. ${last_cause}`.trimEnd(),
      `See "baler job ${id}" and ${where}. If it is only slow, give a longer --timeout.`,
    );
  }
}

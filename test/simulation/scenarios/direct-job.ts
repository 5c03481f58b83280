import { type JobResult, parseRequest } from '@baler/pack';
import { StoreError } from '@baler/store';
import { packageFolder } from '../../../packages/pack/src/rounds/package-folder.ts';
import type { Subject } from '../oracle/history.ts';
import { Violation } from '../world/violation.ts';
import { requestFor, type Site } from './site.ts';

const MAX_ATTEMPTS = 40;

/** One call of `packageFolder`, made again under the same id until it gives a result. */
export class DirectJob {
  readonly #site: Site;
  readonly #subject: Subject;
  readonly #id: string;
  readonly #body: string;
  #first: { readonly step: number; readonly clockMs: number; readonly rankMs: number } | undefined;
  #attempts = 0;

  constructor(site: Site, subject: Subject, id: string, fields: object = {}) {
    this.#site = site;
    this.#subject = subject;
    this.#id = id;
    this.#body = requestFor(subject, fields);
  }

  /** Can be called twice at once, as a duplicate delivery. */
  async deliver(longestRetryMs: number): Promise<void> {
    const { world } = this.#site;
    while (this.#attempts < MAX_ATTEMPTS) {
      const exit = await this.#attempt();
      if (exit.kind === 'returned') return this.#report(exit.value);
      if (exit.kind === 'threw' && !(exit.error instanceof StoreError)) throw exit.error;
      await world.wait(world.chance.between(0, longestRetryMs));
    }
    throw new Violation('ends', `${this.#id} had no result after ${MAX_ATTEMPTS} attempts.`);
  }

  #attempt() {
    const { world, network } = this.#site;
    this.#attempts += 1;
    return world.spawn(`${this.#id}.${this.#attempts}`, network.skewMs(), (process) => {
      const retriedSinceMs = this.#first?.clockMs;
      this.#first ??= {
        step: world.step,
        clockMs: process.clock.nowMs(),
        rankMs: world.nowMs - (world.nowMs % 1000),
      };
      const options = { jobId: this.#id, rankMs: this.#first.rankMs, retriedSinceMs };
      return packageFolder(parseRequest(this.#body), this.#site.engineOf(process), options);
    });
  }

  #report(result: JobResult): void {
    const { world } = this.#site;
    if (result.status === 'failed' && result.error.code !== 'EmptyFolder') {
      throw new Violation('true report', `${this.#id} failed for no reason: ${result.error.message}`);
    }
    const topHash = result.status === 'failed' ? undefined : result.top_hash;
    const steps = { startedStep: this.#first?.step ?? 0, reportedStep: world.step };
    this.#subject.reports.push({
      jobId: this.#id,
      status: result.status,
      topHash,
      warnings: result.warnings.map(({ code }) => code),
      ...steps,
    });
    world.note(this.#id, `reports ${result.status} ${topHash ?? ''}`);
    world.count(`jobs ${result.status}`);
  }
}

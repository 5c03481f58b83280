import { Violation } from '../world/violation.ts';
import type { WitnessedStore } from '../world/witnessed-store.ts';
import type { Report } from './history.ts';

interface Result {
  readonly status: Report['status'];
  readonly top_hash?: string;
  readonly warnings?: readonly { readonly code: string }[];
  readonly error?: { readonly code: string };
}

/** One write of a job's record. */
interface Entry {
  readonly step: number;
  readonly kind: string;
  readonly result: Result | undefined;
}

/** What the job layer left in the state bucket, on the event bus and in the dead-letter queue. */
export interface Ledger {
  readonly store: WitnessedStore;
  readonly stateBucket: string;
  readonly events: readonly { readonly detail: object }[];
  readonly deadLetters: readonly { readonly id: string }[];
}

function entriesOf({ store, stateBucket }: Ledger, jobId: string): Entry[] {
  return store.changesTo(stateBucket, `jobs/${jobId}.json`).map(({ step, text = '' }) => {
    const { kind, result } = JSON.parse(text).state;
    return { step, kind, result };
  });
}

export function reportsOf(ledger: Ledger, jobId: string): Report[] {
  const entries = entriesOf(ledger, jobId);
  const startedStep = entries[0]?.step ?? 0;
  return entries.flatMap(({ step, result }) =>
    result
      ? [
          {
            jobId,
            status: result.status,
            topHash: result.top_hash,
            warnings: result.warnings?.map(({ code }) => code),
            startedStep,
            reportedStep: step,
          },
        ]
      : [],
  );
}

export function failuresOf(ledger: Ledger, jobId: string): string[] {
  return entriesOf(ledger, jobId).flatMap(({ result }) => result?.error?.code ?? []);
}

/** The message has a job that ended once, can be listed and was announced, or else it is a dead letter. */
export function checkJob(ledger: Ledger, jobId: string): void {
  const entries = entriesOf(ledger, jobId);
  const last = entries.at(-1);
  if (!last) {
    if (ledger.deadLetters.some(({ id }) => id === jobId)) return;
    throw new Violation('no job lost', `The message ${jobId} left no job and no dead letter.`);
  }
  if (!last.result) throw new Violation('no job open', `${jobId} is still ${last.kind}.`);
  if (entries.slice(0, -1).some(({ result }) => result && result.status !== 'failed')) {
    throw new Violation('ends once', `The record of ${jobId} changed after it had succeeded.`);
  }
  const isIts = (key: string) => key.includes(`=${jobId}=`);
  if (!ledger.store.keys(ledger.stateBucket, `finished/${last.result.status}/`).some(isIts)) {
    throw new Violation('no job lost', `${jobId} is missing from the index of finished jobs.`);
  }
  checkEvents(ledger, jobId, entries);
}

function checkEvents({ events }: Ledger, jobId: string, entries: readonly Entry[]): void {
  const gist = (result: Result | undefined) => `${result?.status} ${result?.top_hash ?? result?.error?.code}`;
  const details = events.map(({ detail }) => detail as Result & { job_id?: string });
  const announced = details.filter(({ job_id }) => job_id === jobId).map(gist);
  const recorded = entries.filter(({ result }) => result).map(({ result }) => gist(result));
  const untrue = announced.find((outcome) => !recorded.includes(outcome));
  if (untrue) throw new Violation('true report', `${jobId} was announced as ${untrue}, and recorded as not.`);
  if (!announced.includes(recorded.at(-1) ?? '')) {
    throw new Violation('no event lost', `${jobId} ended ${recorded.at(-1)}, and no event says so.`);
  }
}

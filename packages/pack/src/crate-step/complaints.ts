import { CrateError, redactSecrets } from '@baler/ro-crate';
import { StoreError } from '@baler/store';

/** Whole sentences. A fault stops a job that is told to reject; a doubt is only ever a warning. */
export interface Complaints {
  readonly faults: readonly string[];
  readonly doubts: readonly string[];
  /** About files that the crate does not list, which leave it valid and complete. */
  readonly unlisted?: string | undefined;
  /** One of the faults is a file that was too large to judge, and may well be valid. */
  readonly isPastLimit?: boolean | undefined;
}

export const NO_COMPLAINTS: Complaints = { faults: [], doubts: [] };

export function allComplaints(parts: readonly Complaints[]): Complaints {
  return {
    faults: parts.flatMap(({ faults }) => faults),
    doubts: parts.flatMap(({ doubts }) => doubts),
    unlisted: parts.find(({ unlisted }) => unlisted)?.unlisted,
    isPastLimit: parts.some(({ isPastLimit }) => isPastLimit),
  };
}

export function naming(list: { readonly count: number }, sentence: string): string[] {
  return list.count > 0 ? [sentence] : [];
}

/** For a file that is of no use to a check, though it can be packaged. Any other error is thrown on. */
export function unreadable(consequence: string, error: unknown): Complaints {
  if (error instanceof CrateError) {
    const faults = [`${consequence} ${redactSecrets(error.message)}`];
    return { faults, doubts: [], isPastLimit: error.kind === 'limit' };
  }
  if (error instanceof StoreError && error.kind === 'archived')
    return { faults: [`${consequence} ${error.message} Restore it.`], doubts: [] };
  throw error;
}

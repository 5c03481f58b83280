/** What the server sends and the pages read. The pages are compiled without Node's types, so this needs none. */

import type { FailedResult, PreviewResult, Progress } from '@baler/pack/result';
import type { CheckProgress, CheckWarning } from '@baler/registry/reports';
import type { Warning } from '@baler/store/errors';

export interface Problem {
  readonly code: string;
  readonly message: string;
}

export interface Paged<Item> {
  readonly items: readonly Item[];
  readonly cursor?: string | undefined;
}

export interface StackInfo {
  readonly name: string;
}

export interface QueueInfo {
  readonly url: string;
  readonly arn: string;
  readonly send_command: string;
}

export interface SourceSettings {
  readonly title: string;
  readonly does: string;
  readonly enabled: boolean;
  readonly include_prefixes: readonly string[];
  readonly ignore_prefixes: readonly string[];
  readonly settle_seconds: number;
  readonly defaults: Readonly<Record<string, unknown>>;
  readonly run_crates_only?: boolean;
  readonly package_nested_crates?: boolean;
}

/** By each source's name. */
export type Sources = Readonly<Record<string, SourceSettings>>;

/** `defaults` is JSON as it was typed. */
export type SourceChanges = Partial<Omit<SourceSettings, 'title' | 'does' | 'defaults'>> & {
  readonly defaults?: string;
};

export interface Watch {
  readonly id: string;
  readonly prefix: string;
  readonly depth: number;
  readonly quiet_seconds: number;
  readonly sentinel?: string | undefined;
  readonly max_files?: number | undefined;
  readonly max_wait_seconds?: number | undefined;
  readonly ignore: readonly string[];
  readonly announce_only: boolean;
  readonly declared: boolean;
  readonly inactive?: string | undefined;
}

export interface Pending {
  readonly folders: readonly {
    readonly folder: string;
    readonly waiting_for: 'quiet' | 'sentinel' | 'loop-test';
    readonly last_activity_at: string;
    readonly due_at?: string;
  }[];
  readonly more: boolean;
}

export interface HealthFinding {
  readonly subject: string;
  readonly check: string;
  readonly severity: 'ok' | 'warning' | 'error' | 'unknown';
  readonly message: string;
  readonly fix?: string;
}

export interface Health {
  readonly findings: readonly HealthFinding[];
}

export type Outcome = 'created' | 'unchanged' | 'failed' | 'ignored';
export type JobStatus = 'waiting' | 'running' | Outcome;

export interface JobRow {
  readonly id: string;
  readonly status: JobStatus;
  readonly registry?: string | undefined;
  readonly name?: string | undefined;
  readonly folder?: string | undefined;
  readonly top_hash?: string | undefined;
  readonly uri?: string | undefined;
  readonly entries?: number | undefined;
  readonly bytes?: number | undefined;
  readonly bytes_read?: number | undefined;
  readonly warnings: readonly Problem[];
  readonly error?: Problem | undefined;
  readonly reason?: string | undefined;
  readonly waiting_for?: string | undefined;
  readonly due_at?: string | undefined;
  readonly last_cause?: string | undefined;
  readonly created_at: string;
  readonly started_at?: string | undefined;
  readonly finished_at?: string | undefined;
  readonly attempts: number;
  readonly trigger_name: string;
  readonly trigger: {
    readonly type: string;
    readonly event_id?: string | undefined;
    readonly event_source?: string | undefined;
    readonly run?: Readonly<Record<string, string>> | undefined;
  };
  readonly progress?: Progress | undefined;
}

export interface Job extends JobRow {
  /** As it arrived, indented if it is JSON. */
  readonly request: string;
}

export interface Depths {
  readonly waiting: number;
  readonly in_flight: number;
  /** Null where the stack has no such queue. */
  readonly dead_letters: number | null;
}

export type OutcomeRange = 'hour' | 'day' | 'month';

export interface Outcomes {
  readonly slots: readonly { readonly start: string; readonly counts: Readonly<Record<Outcome, number>> }[];
  /** The outcomes that had more jobs in the range than were counted. */
  readonly cut_short: readonly Outcome[];
}

export interface PackageDetail {
  readonly top_hash: string;
  readonly uri: string;
  readonly is_latest: boolean;
  /** Of the revision's pointer, if one was found. */
  readonly tag?: string | undefined;
  readonly time?: string | undefined;
  /** The revision before. Null for the first, and left out when the history does not tell. */
  readonly previous_hash?: string | null | undefined;
  readonly message: string | null;
  /** Indented JSON that keeps every digit. */
  readonly metadata: string | null;
  readonly install_command: string;
}

export interface TreeRow {
  /** A folder's ends in "/". */
  readonly logical_key: string;
  readonly file?: {
    readonly size: number;
    readonly physical_key: string;
    readonly hash: { readonly type: string; readonly value: string };
    readonly meta: string | null;
  };
}

export type ChangeKind = 'added' | 'removed' | 'changed' | 'incomparable' | 'meta_changed';

export interface KeyRow<Kind = string> {
  readonly kind: Kind;
  readonly logical_key: string;
  readonly reason?: string;
}

export interface Changes extends Paged<KeyRow<ChangeKind>> {
  readonly counts: Readonly<Record<ChangeKind, number>>;
  readonly metadata: readonly {
    readonly field: string;
    readonly before?: string | undefined;
    readonly after?: string | undefined;
  }[];
}

export interface VerifyOutcome {
  readonly ok: boolean;
  readonly entries: number;
  readonly bytes: number;
  /** Cut short; the counts are not. */
  readonly findings: readonly KeyRow[];
  readonly problem_count: number;
  readonly extra_count: number;
  readonly warnings: readonly CheckWarning[];
}

/** One line of a check's answer. The last is an outcome or an error. */
export type VerifyLine =
  { readonly progress: CheckProgress } | { readonly outcome: VerifyOutcome } | { readonly error: Problem };

export interface Download {
  /** Works once, with no token. */
  readonly path: string;
}

/** Every field as it was typed. A blank one is left out of the request, and globs are one to a line. */
export type FolderForm = Readonly<
  Record<'folder' | 'name' | 'registry' | 'message' | 'metadata' | 'include' | 'exclude' | 'workflow', string>
>;

export interface FolderPreview {
  readonly result: PreviewResult | FailedResult;
  readonly send_command: string;
}

export interface Sent {
  readonly job_id: string;
  readonly warnings: readonly Warning[];
}

type Texts<Name extends string> = Readonly<Partial<Record<Name, string | undefined>>>;

export interface CrateReport {
  /** Left out when the metadata file cannot be read. */
  readonly summary?:
    | (Texts<'name' | 'description' | 'license' | 'date_published'> & {
        readonly people: readonly Texts<'name' | 'id'>[];
        readonly pipeline?: Texts<'name' | 'version' | 'language'> | undefined;
        readonly run?: Texts<'name' | 'status' | 'start_time' | 'end_time'> | undefined;
        readonly parameters?: Readonly<Record<string, string | number | boolean>> | undefined;
        readonly counts: { readonly files: number };
      })
    | undefined;
  readonly validation: {
    readonly valid: boolean;
    readonly profiles: readonly string[];
    readonly findings: readonly {
      readonly rule: string;
      readonly severity: string;
      readonly entity: string | null;
      readonly message: string;
    }[];
    readonly omitted: number;
  };
}

/** What the server sends and the pages read. */

import type { FailedResult, PreviewResult } from '@baler/pack';
import type { CheckProgress, CheckWarning } from '@baler/registry';
import type { FoundRevision } from '@baler/registry/search';
import type { EventSource, JobStatus, JobView, Sources as Settings, SourceSettings } from '@baler/service';
import type { Warning } from '@baler/store';

export interface Problem {
  readonly code: string;
  readonly message: string;
}

export interface Paged<Item> {
  readonly items: readonly Item[];
  readonly cursor?: string | undefined;
}

export interface Counted<Item> extends Paged<Item> {
  readonly total: number;
}

export interface StackInfo {
  readonly name: string;
  readonly is_admin: boolean;
  /** Who is signed in, in a hosted console. */
  readonly user: string | undefined;
}

/** Something that an administrator did in a hosted console. */
export interface Change {
  readonly time: string;
  readonly by: string;
  /** The issuer's id for that person. */
  readonly subject: string;
  readonly route: string;
  /** The start of the request's body. */
  readonly sent: string;
  readonly job_id?: string | undefined;
}

export interface QueueInfo {
  readonly url: string;
  readonly arn: string;
  readonly send_command: string;
}

export type SourceView = SourceSettings &
  Partial<Settings['ro-crate']> &
  Pick<EventSource['wording'], 'title' | 'does'> & { readonly warnings: readonly Problem[] };

/** By each source's name. */
export type Sources = Readonly<Record<string, SourceView>>;

export type Outcome = Exclude<JobStatus, 'waiting' | 'running'>;

export interface JobRow extends Omit<JobView, 'request'> {
  readonly trigger_name: string;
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

export interface FoundRow extends Omit<FoundRevision, 'uri'> {
  /** The first few. */
  readonly files: readonly string[];
}

export interface Found extends Counted<FoundRow> {
  readonly warnings: readonly Problem[];
}

export interface PackageDetail {
  readonly name: string;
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
  readonly commands: Readonly<Record<'install' | 'verify' | 'export', string>>;
  /** For quilt3. */
  readonly install_command: string;
}

/** What can change while a revision is open. */
export interface Standing {
  readonly latest: string | null;
  /** Those of this revision. */
  readonly tags: readonly string[];
}

export interface Contents {
  readonly entries: number;
  readonly bytes: number;
  /** Its logical key. */
  readonly readme: string | undefined;
}

export type FileView =
  | { readonly kind: 'text' | 'markdown'; readonly text: string; readonly is_cut: boolean }
  | { readonly kind: 'table'; readonly rows: readonly (readonly string[])[]; readonly is_cut: boolean }
  | { readonly kind: 'image'; readonly url: string }
  /** It is opened from its bucket, by a link. */
  | { readonly kind: 'page' }
  | { readonly kind: 'none'; readonly reason: string };

export interface FileLink {
  readonly url: string;
  readonly warnings: readonly Problem[];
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
  /** Works likewise, and answers once the download has ended: with null, or with why it failed. */
  readonly outcome_path: string;
}

/** Every field as it was typed. A blank one is left out of the request, and globs are one to a line. */
export type FolderForm = Readonly<
  Record<
    | 'folder'
    | 'name'
    | 'registry'
    | 'message'
    | 'metadata'
    | 'include'
    | 'exclude'
    | 'workflow'
    | 'allow_empty'
    | 'others',
    string
  >
>;

export interface FolderPreview {
  readonly result: PreviewResult | FailedResult;
  /** The first ones. */
  readonly files: readonly { readonly logical_key: string; readonly size: number }[];
  /** The folder whose package has that name, or else that package. Left out if it is this folder's or nobody's. */
  readonly name_holder?: string | undefined;
  readonly is_new_package?: boolean;
  readonly send_command: string;
}

export interface Sent {
  readonly job_id: string;
  readonly warnings: readonly Warning[];
}

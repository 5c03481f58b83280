import type { ErrorCode } from '@baler/store';

export interface ReportedError {
  readonly code: ErrorCode;
  readonly message: string;
}

export interface PackageSummary {
  readonly name: string;
  /** What `latest` holds. Null if that pointer is gone or damaged. */
  readonly top_hash: string | null;
  /** Of the newest revision, in ISO 8601. */
  readonly time: string | null;
  readonly revisions: number;
}

export interface RevisionSummary {
  /** Null if the pointer is damaged. */
  readonly top_hash: string | null;
  readonly time: string;
  readonly message: string | null;
  /** The pointer's name, which is the time in Unix seconds. */
  readonly tag: string;
  readonly error?: ReportedError;
}

/** `unreadable` says nothing about the file: access was refused, or it is not in S3. */
export type FileProblem = 'missing' | 'changed' | 'archived' | 'unreadable';

/** `blocked`: something on the disk is in the way, or the disk cannot hold the name. */
export type InstallProblem = FileProblem | 'blocked';

export interface CheckWarning {
  readonly code:
    | 'MisrecordedHash'
    | 'RewrittenFiles'
    | 'EditsUnread'
    | 'PartialCrate'
    | 'ExtraUnchecked'
    | 'UnfinishedInstall'
    | 'LookalikeKeys'
    | 'StaleIndex'
    | 'UnreadableRevision'
    | 'OtherPackage'
    | 'UnknownParameter'
    | 'TemporaryCredentials'
    | 'NotHeld'
    | 'HoldsRemain'
    | 'CitationIncomplete'
    | 'FlagUnused';
  readonly message: string;
}

export interface CheckProgress {
  readonly files_total: number;
  readonly files_done: number;
  readonly bytes_total: number;
  readonly bytes_done: number;
}

export interface EntrySummary {
  readonly logical_key: string;
  readonly physical_key: string;
  readonly size: number;
  readonly hash: { readonly type: string; readonly value: string };
  readonly meta: unknown;
}

export interface Finding<Kind> {
  readonly logical_key: string;
  readonly kind: Kind;
  readonly reason?: string;
}

/** The lists hold logical keys, in manifest order. */
export interface VerifyReport {
  readonly ok: boolean;
  readonly uri: string;
  readonly entries: number;
  readonly bytes: number;
  readonly missing: readonly string[];
  readonly changed: readonly string[];
  readonly archived: readonly string[];
  readonly unreadable: readonly string[];
  /** Fails the check of a directory only. */
  readonly extra: readonly string[];
  /** Intact, under one of the wrong hashes that Quilt's packaging engine writes. */
  readonly misrecorded: readonly string[];
  /** From a quick check: not pinned to a version, and written after the manifest. */
  readonly rewritten: readonly string[];
  /** Each missing, changed, archived or unreadable file, with the reason. */
  readonly problems: readonly Finding<FileProblem>[];
  readonly warnings: readonly CheckWarning[];
}

/** One revision. Its lists are cut short, and `problem_count` is not. */
export interface AuditReport extends Pick<VerifyReport, 'ok' | FileProblem | 'rewritten'> {
  readonly name: string;
  readonly top_hash: string | null;
  /** Null for a `latest` pointer that differs from the newest revision. */
  readonly time: string | null;
  readonly tag: string;
  /** For a revision that was tagged with a hold: its files that have none. The manifest is named by its key. */
  readonly unheld: readonly string[];
  readonly problem_count: number;
  /** Why the files could not be checked at all. */
  readonly error?: ReportedError;
}

export interface MetadataChange {
  /** Into the manifest's header, as in `["user_meta", "lane"]` or `["message"]`. */
  readonly path: readonly string[];
  /** Each is left out where the field is absent. */
  readonly before?: unknown;
  readonly after?: unknown;
}

export interface DiffReport {
  readonly from: string;
  readonly to: string;
  readonly added: readonly string[];
  readonly removed: readonly string[];
  readonly changed: readonly string[];
  /** Of one size and hashed with different types, so the manifests cannot tell. */
  readonly incomparable: readonly string[];
  /** Files whose own metadata differs. */
  readonly meta_changed: readonly string[];
  readonly metadata: readonly MetadataChange[];
  readonly warnings: readonly CheckWarning[];
}

/** A change that someone made to a package, and that automatic jobs keep. */
export interface EditSummary {
  readonly kind: 'set' | 'unset' | 'drop' | 'add' | 'file_metadata';
  /** A key of the metadata, a glob or a logical key. `edit` forgets it by this. */
  readonly key: string;
  readonly value?: unknown;
}

export interface ShowReport {
  readonly registry: string;
  readonly name: string;
  readonly top_hash: string;
  readonly uri: string;
  /** Of the revision's pointer, in ISO 8601. Null if it has none, or pointers may not be read. */
  readonly time: string | null;
  readonly message: string | null;
  /** Null if the manifest has none. */
  readonly metadata: unknown;
  readonly entries: number;
  readonly bytes: number;
  readonly tags: readonly string[];
  readonly edits: readonly EditSummary[];
  readonly is_latest: boolean;
  readonly warnings: readonly CheckWarning[];
}

export interface LinkReport {
  readonly url: string;
  /** When the link stops working at the latest, in ISO 8601. Null for one that is not signed. */
  readonly expires: string | null;
  readonly warnings: readonly CheckWarning[];
}

export interface TagReport {
  readonly tag: string;
  readonly top_hash: string;
  /** By the hash, so that any Quilt client opens it. */
  readonly uri: string;
  /** Whether legal holds were put on its manifest and on every file. */
  readonly held: boolean;
  readonly warnings: readonly CheckWarning[];
}

export interface RemovalReport {
  readonly status: 'removed';
  /** False if the store refused to erase something that a purge should have. */
  readonly ok: boolean;
  readonly registry: string;
  readonly name: string;
  /** Pointers that were removed, `latest` aside. */
  readonly revisions: number;
  /** What `latest` now holds. Null if the package is gone. */
  readonly latest: string | null;
  /** With `purge`: the top hashes whose manifests were erased, and where else a secret may still be. */
  readonly erased: readonly string[];
  readonly not_erased: readonly { readonly what: string; readonly reason: string }[];
}

export interface InstallReport {
  readonly status: 'installed' | 'failed';
  readonly uri: string;
  readonly directory: string;
  readonly entries: number;
  readonly bytes: number;
  /** Files that were there already, with the right hash. */
  readonly kept: number;
  readonly bytes_read: number;
  /** Each file that was not installed. */
  readonly problems: readonly Finding<InstallProblem>[];
  readonly warnings: readonly CheckWarning[];
  readonly error?: ReportedError;
}

/** A report whose long lists are read from scratch space, for as long as its package is open. */
export type Streamed<Report, Lists extends keyof Report> = Omit<Report, Lists> & {
  readonly [Field in Lists]: Report[Field] extends readonly (infer Item)[] ? AsyncIterable<Item> : never;
};

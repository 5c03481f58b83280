import type { CheckWarning } from '../read/reports.ts';

export interface FoundRevision {
  readonly name: string;
  readonly top_hash: string;
  readonly uri: string;
  readonly time: string;
  readonly message: string | null;
  /** Of the whole revision. */
  readonly entries: number;
  readonly bytes: number;
  readonly file_count: number;
  /** The logical keys that meet the conditions about files, in manifest order. Empty if there are no such conditions. */
  readonly files: readonly string[];
}

/** How much has been read that the index lacked. */
export interface SearchProgress {
  readonly pointers_read: number;
  readonly manifests_read: number;
}

export interface SearchListeners {
  /** Hears of each revision that cannot be read, and of an index that is behind. */
  readonly onWarning?: ((warning: CheckWarning) => void) | undefined;
  readonly onProgress?: ((progress: SearchProgress) => void) | undefined;
}

export interface IndexReport extends SearchProgress {
  readonly status: 'updated' | 'unchanged';
  readonly registry: string;
  /** What the index now holds, and its size. */
  readonly manifests: number;
  readonly entries: number;
  readonly bytes: number;
  /** Pointers and manifests that could not be read. `warnings` names the first of them. */
  readonly unreadable: number;
  readonly warnings: readonly CheckWarning[];
}

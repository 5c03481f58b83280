/** A watch, under the names that `baler watch ls --json` shows. */
export interface WatchProps {
  /** As in `s3://bucket/instrument/`. */
  readonly prefix: string;
  /**
   * How many leading parts of a key, from the bucket's root, make a folder.
   *
   * @default 2
   */
  readonly depth?: number;
  /** @default 300 */
  readonly quiet_seconds?: number;
  /** No folder is ready until it holds this file. */
  readonly sentinel?: string | undefined;
  /** A folder is also ready after this many new files. */
  readonly max_files?: number | undefined;
  /** A folder is also ready this long after its first new file. */
  readonly max_wait_seconds?: number | undefined;
  /** Globs for files that start nothing and are not packaged. */
  readonly ignore?: readonly string[];
  /**
   * Put `package-objects-ready` on the bus, and make no package.
   *
   * @default false
   */
  readonly announce_only?: boolean;
  /** Request fields for every job of this watch, such as `registry` and `workflow`. */
  readonly defaults?: Readonly<Record<string, unknown>>;
}

export interface BreakerProps {
  /**
   * A package is stopped once it has had this many revisions within `minutes`.
   *
   * @default 100
   */
  readonly revisions?: number;
  /** @default 10 */
  readonly minutes?: number;
  /**
   * In place of `minutes` for jobs of the crate source.
   *
   * @default 360
   */
  readonly crateMinutes?: number;
  /**
   * A watched folder is tested for a loop once it has changed right after this many announcements in a row.
   *
   * @default 20
   */
  readonly echoes?: number;
}

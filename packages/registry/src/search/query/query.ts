import { fold } from '@baler/store';
import { type ManifestRow, parseMetadata } from '../tables/rows.ts';
import {
  type FileCondition,
  fileMetadataCondition,
  globCondition,
  hashCondition,
  pinCondition,
} from './file-conditions.ts';
import { anyValueHas, metadataCondition } from './metadata-conditions.ts';
import { periodBetween } from './period.ts';

/** Every condition must hold, and those about files must hold for one and the same file. */
export interface FindQuery {
  /** A fragment of the package's name, its message or a value in its metadata. */
  readonly text?: string | readonly string[] | undefined;
  /** As in `project=LIVER`, `title~liver`, `reads>=1e6` or `approved`. */
  readonly meta?: string | readonly string[] | undefined;
  /** A glob of logical keys. */
  readonly file?: string | readonly string[] | undefined;
  /** As `meta`, for a file's own metadata. */
  readonly fileMeta?: string | readonly string[] | undefined;
  /** An object or a folder in S3 that a file pins. */
  readonly pins?: string | readonly string[] | undefined;
  /** A file's hash, or a top hash. */
  readonly hash?: string | readonly string[] | undefined;
  /** A month, a day or a time in ISO 8601. Both ends count. */
  readonly since?: string | undefined;
  readonly until?: string | undefined;
  /** Every revision, and not only each package's latest. */
  readonly allRevisions?: boolean | undefined;
}

export interface Conditions {
  readonly files: readonly FileCondition[];
  isInPeriod(second: number): boolean;
  /** Undefined if the metadata rules the manifest out. Otherwise the folded texts that are left for a package's name to hold. */
  judgeHeader(manifest: ManifestRow): readonly string[] | undefined;
}

/** Throws `InvalidRequest` for a condition that cannot be understood. */
export function compileQuery(query: FindQuery): Conditions {
  const each = (given: FindQuery['meta']): string[] => [given ?? []].flat();
  const { start, end } = periodBetween(query.since, query.until);
  const metadataTests = each(query.meta).map((condition) => metadataCondition('meta', condition));
  const texts = each(query.text).map((text) => ({ fragment: fold(text), isInValue: anyValueHas(text) }));
  return {
    files: [
      ...each(query.hash).map(hashCondition),
      ...each(query.pins).map(pinCondition),
      ...each(query.file).map(globCondition),
      ...each(query.fileMeta).map(fileMetadataCondition),
    ],
    isInPeriod: (second) => start < (second + 1) * 1000 && second * 1000 < end,
    judgeHeader({ message, metadata }) {
      const sought = texts.filter(({ fragment }) => !fold(message ?? '').includes(fragment));
      if (sought.length + metadataTests.length === 0) return [];
      // Parsing is slow, and JSON with no escapes holds each of its values as it is.
      const plain =
        metadataTests.length === 0 && !metadata?.includes('\\') ? fold(metadata ?? '') : undefined;
      if (plain !== undefined && !sought.some(({ fragment }) => plain.includes(fragment)))
        return sought.map(({ fragment }) => fragment);
      const parsed = parseMetadata(metadata);
      if (!metadataTests.every((holds) => holds(parsed))) return undefined;
      return sought.flatMap(({ fragment, isInValue }) => (isInValue(parsed) ? [] : fragment));
    },
  };
}

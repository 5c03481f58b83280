import type { Engine, PackagingError, Scratch } from '@baler/store';
import type { IndexRecord } from '../tables/index-record.ts';
import type { IndexContext } from '../tables/parquet-file.ts';

/** One comparison of a registry with its index. A search and an update of the index both rest on one. */
export interface Survey extends Engine, IndexContext {
  readonly index: IndexRecord;
  readonly scratch: Scratch;
  /** Hears of each sound pointer or manifest that the index lacked, once it has been read. */
  readonly onRead: (what: 'pointers' | 'manifests') => void;
  /** Hears of each pointer or manifest that cannot be read. It is left out. */
  readonly onDamage: (error: PackagingError) => void;
  /** Throws, or else what the index could not give is read from S3. */
  readonly onIndexFault: (error: unknown) => void;
}

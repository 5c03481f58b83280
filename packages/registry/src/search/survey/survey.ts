import { asPermanent, type Engine, forManyRequests, PackagingError, type Scratch } from '@baler/store';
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

/** What a survey works with. `close` stops the requests that are still under way, and frees the scratch space. */
export function openSurveying(
  engine: Engine,
  registry: string,
): Omit<Survey, 'index' | `on${string}`> & { close(): Promise<void> } {
  const stopped = new AbortController();
  const scratch = engine.openScratch();
  return {
    ...forManyRequests(engine, stopped.signal),
    registry,
    scratch,
    close() {
      stopped.abort();
      return scratch.dispose();
    },
  };
}

/** For `catch`. One revision that cannot be read must not hide the others, but a failure that may pass is thrown. */
export function leaveOut({ onDamage }: Survey, name: string, error: unknown): undefined {
  const cause = asPermanent(error);
  if (!cause) throw error;
  onDamage(new PackagingError(cause.code, `A revision of ${name} is left out. ${cause.message}`, { cause }));
}

import { MAX_JOB_CRATE_BYTES } from '@baler/exchange';
import {
  type Crate,
  CrateError,
  METADATA_FILE,
  packageNameIn,
  readCrate,
  redactSecrets,
} from '@baler/ro-crate';
import {
  displayFolder,
  type ErrorCode,
  type Folder,
  PackagingError,
  quote,
  readSmall,
  type StoreContext,
} from '@baler/store';
import { mayBeRunFolder, RUN_OUTPUT } from './run-folder.ts';

/** The crate that a request with `crate.contents: "listed"` follows. */
export interface ListedCrate {
  readonly crate: Crate;
  /** The folder that holds it. */
  readonly home: Folder;
  readonly etag: string;
  /** What it calls its package. */
  readonly name: string;
}

export async function readListedCrate(
  { store, signal }: Pick<StoreContext, 'store' | 'signal'>,
  folder: Folder,
  usualName: string,
): Promise<ListedCrate> {
  for (const within of mayBeRunFolder(folder) ? ['', RUN_OUTPUT] : ['']) {
    const home = { bucket: folder.bucket, prefix: folder.prefix + within };
    const location = { bucket: home.bucket, key: home.prefix + METADATA_FILE };
    const file = await readSmall(store, location, MAX_JOB_CRATE_BYTES, 'crate', signal);
    if (!file) continue;
    const crate = orRefused('CrateRejected', () => readCrate(file.bytes));
    const name = orRefused('InvalidName', () => packageNameIn(crate, usualName));
    return { crate, home, etag: file.info.etag, name };
  }
  throw new PackagingError(
    'CrateRejected',
    `${quote(displayFolder(folder))} has no ${METADATA_FILE} to list its files. Upload one, or set "crate.contents" to "folder".`,
  );
}

export function orRefused<Value>(code: ErrorCode, reading: () => Value): Value {
  try {
    return reading();
  } catch (cause) {
    if (!(cause instanceof CrateError)) throw cause;
    throw new PackagingError(
      cause.kind === 'limit' ? 'LimitExceeded' : code,
      `The crate cannot be packaged as it is written. ${redactSecrets(cause.message)}`,
      { cause },
    );
  }
}

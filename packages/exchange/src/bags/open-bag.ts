import { stat } from 'node:fs/promises';
import { byLogicalKey, ignoreAbsent } from '@baler/registry';
import { CrateError, PAYLOAD_FOLDER } from '@baler/ro-crate';
import { type Engine, ExternalSort, PackagingError, quote, type Scratch } from '@baler/store';
import { openBagDirectory } from './bag-directory.ts';
import { openBagZip, type ZippedFile } from './bag-zip.ts';
import { type Bag, readBag } from './claims.ts';
import type { BagLimits, StoredBag, StoredFile } from './stored-bag.ts';

export interface OpenBag<File extends StoredFile = StoredFile> extends Bag<File>, StoredBag<File> {
  readonly scratch: Scratch;
}

/** Lists a bag's directory or zip and reads its manifests. What `use` makes of it lasts until `use` returns. */
export async function withBag<Result>(
  engine: Engine,
  path: string,
  limits: BagLimits,
  use: (bag: OpenBag) => Promise<Result>,
): Promise<Result> {
  const scratch = engine.openScratch();
  let stored: StoredBag<StoredFile> | undefined;
  try {
    stored = await openStored(scratch, path, limits);
    const bag = await readBag(stored, scratch);
    if (bag.payloadManifests.length === 0)
      throw new PackagingError(
        'InvalidBag',
        'The bag has no manifest. Add one, such as manifest-sha512.txt.',
      );
    if (!stored.hasPayloadFolder)
      throw new PackagingError(
        'InvalidBag',
        `The bag has no folder ${PAYLOAD_FOLDER}. Put its payload there.`,
      );
    return await use({ ...stored, ...bag, scratch });
  } catch (error) {
    return throwAsBagError(error);
  } finally {
    stored?.close();
    await scratch.dispose();
  }
}

async function openStored(scratch: Scratch, path: string, limits: BagLimits): Promise<StoredBag<StoredFile>> {
  const found = await stat(path).catch(ignoreAbsent);
  if (found?.isDirectory())
    return openBagDirectory(path, new ExternalSort<StoredFile>(byLogicalKey, scratch), limits);
  if (found?.isFile()) return openBagZip(path, new ExternalSort<ZippedFile>(byLogicalKey, scratch), limits);
  throw new PackagingError(
    'InvalidRequest',
    `There is no file or directory ${quote(path)}. Name a zipped bag, or a bag's directory, on this machine.`,
  );
}

/** For `catch`: a tag file that cannot be understood makes the bag invalid. */
export function throwAsBagError(cause: unknown): never {
  if (!(cause instanceof CrateError)) throw cause;
  throw new PackagingError(cause.kind === 'limit' ? 'LimitExceeded' : 'InvalidBag', cause.message, { cause });
}

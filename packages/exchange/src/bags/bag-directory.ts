import { lstat, opendir } from 'node:fs/promises';
import { join } from 'node:path';
import { BrokenFile, diskErrorCode, isFolder, localSource } from '@baler/registry';
import { PAYLOAD_FOLDER } from '@baler/ro-crate';
import { type ExternalSort, messageOf, PackagingError, quote } from '@baler/store';
import { type BagLimits, limitCheck, type StoredBag, type StoredFile } from './stored-bag.ts';

/** `files` is an empty sort, by logical key. */
export async function openBagDirectory(
  top: string,
  files: ExternalSort<StoredFile>,
  limits: BagLimits,
): Promise<StoredBag<StoredFile>> {
  await files.addAll(walk(top, '', limitCheck(limits)));
  return {
    files,
    hasPayloadFolder: await isFolder(join(top, PAYLOAD_FOLDER)),
    pathOf: ({ logicalKey }) => logicalKey,
    async *bytesOf({ logicalKey }): AsyncGenerator<Uint8Array> {
      try {
        yield* localSource(join(top, logicalKey)).bytes();
      } catch (cause) {
        if (!diskErrorCode(cause)) throw cause;
        throw new BrokenFile('unreadable', logicalKey, messageOf(cause), { cause });
      }
    },
    close: () => undefined,
  };
}

async function* walk(top: string, folder: string, count: (size: number) => void): AsyncGenerator<StoredFile> {
  for await (const { name } of await opendir(join(top, folder))) {
    const logicalKey = folder + name;
    const found = await lstat(join(top, logicalKey));
    count(found.isFile() ? found.size : 0);
    if (found.isDirectory()) yield* walk(top, `${logicalKey}/`, count);
    else if (found.isFile()) yield { logicalKey, size: found.size };
    else {
      throw new PackagingError(
        'InvalidBag',
        `${quote(logicalKey)} is a link or a special file, which could lead out of the bag. Put the file itself there.`,
      );
    }
  }
}

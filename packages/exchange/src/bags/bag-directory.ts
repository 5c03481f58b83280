import { lstat, opendir } from 'node:fs/promises';
import { join } from 'node:path';
import { BrokenFile, byLogicalKey, diskErrorCode, localSource } from '@baler/registry';
import { ExternalSort, messageOf, PackagingError, quote, type Scratch } from '@baler/store';
import { type Contents, limitCheck, type Member, type UnpackLimits } from '../archives/members.ts';

/** The members are in manifest order, and can be iterated more than once. */
export async function openBagDirectory(
  top: string,
  scratch: Scratch,
  limits: UnpackLimits,
): Promise<Contents> {
  const members = new ExternalSort<Member>(byLogicalKey, scratch);
  await members.addAll(walk(top, '', limitCheck(limits)));
  return {
    members,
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

async function* walk(top: string, folder: string, count: (size: number) => void): AsyncGenerator<Member> {
  if (folder !== '') yield { logicalKey: folder, size: 0 };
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

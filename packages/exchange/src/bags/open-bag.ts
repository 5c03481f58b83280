import { stat } from 'node:fs/promises';
import { ignoreAbsent } from '@baler/registry';
import { CrateError, PAYLOAD_FOLDER } from '@baler/ro-crate';
import { type Engine, PackagingError, quote, type Scratch } from '@baler/store';
import type { Contents, Member, UnpackLimits } from '../archives/members.ts';
import { openArchive } from '../archives/open-archive.ts';
import type { Bag, BagFiles, BagPath } from './bag.ts';
import { openBagDirectory } from './bag-directory.ts';
import { readBag } from './claims.ts';

export interface OpenBag extends Bag<Member>, BagFiles<Member> {
  readonly scratch: Scratch;
}

/** Lists a bag's directory or archive and reads its manifests. What `use` makes of it lasts until `use` returns. */
export async function withBag<Result>(
  engine: Engine,
  path: string,
  limits: UnpackLimits,
  use: (bag: OpenBag) => Promise<Result>,
): Promise<Result> {
  const scratch = engine.openScratch();
  let contents: Contents | undefined;
  try {
    contents = await openContents(path, scratch, limits);
    const files = bagFiles(contents);
    const bag = await readBag(files, scratch);
    if (!(await hasPayloadFolder(contents)))
      throw new PackagingError(
        'InvalidBag',
        `The bag has no folder ${PAYLOAD_FOLDER}. Put its payload there.`,
      );
    return await use({ ...files, ...bag, paths: { [Symbol.asyncIterator]: () => meantPaths(bag) }, scratch });
  } catch (error) {
    return throwAsBagError(error);
  } finally {
    await contents?.close();
    await scratch.dispose();
  }
}

async function openContents(path: string, scratch: Scratch, limits: UnpackLimits): Promise<Contents> {
  const found = await stat(path).catch(ignoreAbsent);
  if (found?.isDirectory()) return openBagDirectory(path, scratch, limits);
  if (found?.isFile()) return openArchive(path, scratch, limits);
  throw new PackagingError(
    'InvalidRequest',
    `There is no file or directory ${quote(path)}. Name a bag's zip, tar or directory, on this machine.`,
  );
}

/** A file of attributes is part of the bag only if a manifest lists it. */
async function* meantPaths({ paths }: Bag<Member>): AsyncGenerator<BagPath<Member>> {
  for await (const path of paths) if (!path.file?.isMacAttributes || path.claims.length > 0) yield path;
}

function bagFiles({ members, bytesOf }: Contents): BagFiles<Member> {
  async function* files(): AsyncGenerator<Member> {
    for await (const member of members) if (!member.logicalKey.endsWith('/')) yield member;
  }
  return { files: { [Symbol.asyncIterator]: files }, pathOf: ({ logicalKey }) => logicalKey, bytesOf };
}

async function hasPayloadFolder({ members }: Contents): Promise<boolean> {
  for await (const { logicalKey } of members) if (logicalKey.startsWith(PAYLOAD_FOLDER)) return true;
  return false;
}

/** For `catch`: an archive or a tag file that cannot be understood makes the bag invalid. */
export function throwAsBagError(cause: unknown): never {
  if (!(cause instanceof CrateError)) throw cause;
  throw new PackagingError(cause.kind === 'limit' ? 'LimitExceeded' : 'InvalidBag', cause.message, { cause });
}

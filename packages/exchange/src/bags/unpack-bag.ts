import { randomUUID } from 'node:crypto';
import { mkdir, open, readdir, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { destinationRoot, diskErrorCode, diskNameProblem } from '@baler/registry';
import { BAG_FILE, PAYLOAD_FOLDER } from '@baler/ro-crate';
import { type Engine, messageOf, PackagingError, quote } from '@baler/store';
import type { OpenBag } from './open-bag.ts';
import { type BagCheckOptions, type BagReport, verifyBag } from './verify-bag.ts';

/** Copies the bag, tag files too, into a new or empty directory. Unless it is valid, nothing arrives. */
export async function unpackBag(
  engine: Engine,
  bag: OpenBag,
  directory: string,
  { onProgress }: Pick<BagCheckOptions, 'onProgress'> = {},
): Promise<BagReport & { readonly directory: string }> {
  const root = destinationRoot(directory);
  const staging = join(root, `.baler-${randomUUID()}`);
  let isNew = false;
  try {
    isNew = (await mkdir(root, { recursive: true })) !== undefined;
    const [occupant] = await readdir(root);
    if (occupant !== undefined)
      throw refusal(root, `It is not empty: it holds ${quote(occupant)}. Name a new or empty directory.`);
    await mkdir(join(staging, PAYLOAD_FOLDER), { recursive: true });
    const report = await verifyBag(engine, bag, {
      onProgress,
      copy: ({ logicalKey }, bytes) => stage(staging, logicalKey, bytes),
    });
    if (report.ok) await moveIn(staging, root);
    return { ...report, directory: root };
  } catch (cause) {
    throw diskErrorCode(cause) ? refusal(root, messageOf(cause), cause) : cause;
  } finally {
    await rm(staging, { recursive: true, force: true }).catch(() => undefined);
    if (isNew) await rmdir(root).catch(() => undefined);
  }
}

/** `staging` is new and never holds a link, so no path in it leads out. */
async function stage(staging: string, path: string, bytes: AsyncIterable<Uint8Array>): Promise<void> {
  const problem = diskNameProblem(staging, path);
  if (problem !== undefined) throw refusal(dirname(staging), `${quote(path)}: ${problem}`);
  await mkdir(dirname(join(staging, path)), { recursive: true });
  // Exclusive, so that names which this disk cannot tell apart fail, and do not overwrite each other.
  const file = await open(join(staging, path), 'wx');
  try {
    await writeFile(file, bytes);
    await file.datasync();
  } finally {
    await file.close();
  }
}

/** The declaration goes last, so that the directory is not a bag until all of it is there. */
async function moveIn(staging: string, root: string): Promise<void> {
  const others = (await readdir(staging)).filter((name) => name !== BAG_FILE);
  for (const name of [...others, BAG_FILE]) await rename(join(staging, name), join(root, name));
}

function refusal(root: string, reason: string, cause?: unknown): PackagingError {
  return new PackagingError('InstallRefused', `Cannot unpack into ${quote(root)}. ${reason}`, { cause });
}

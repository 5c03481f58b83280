import { BrokenFile } from '@baler/registry';
import { CrateError } from '@baler/ro-crate';
import { type Engine, PackagingError, quote, readUpTo } from '@baler/store';
import type { Contents } from '../archives/members.ts';
import { openArchive } from '../archives/open-archive.ts';
import { fileFinder } from '../crates/file-finder.ts';
import type { Checkout, CheckoutFile, CrateLocation } from './location.ts';

export function isCrateArchive(path: string): boolean {
  return /\.(?:zip|eln)$/i.test(path);
}

/** A zip on this machine, with the crate at its top or in its only folder. It is only ever read. */
export function archiveLocation(engine: Engine, path: string): CrateLocation {
  return {
    name: path,
    isPackage: true,
    async checkOut(use) {
      const scratch = engine.openScratch();
      let contents: Contents | undefined;
      try {
        // Only the crate's own files are unpacked, each up to a limit of its own.
        contents = await openArchive(path, scratch, { isReadInPart: true });
        return await use(await checkOutArchive(path, contents));
      } catch (cause) {
        throw cause instanceof BrokenFile ? new CrateError('unreadable', cause.message, { cause }) : cause;
      } finally {
        await contents?.close();
        await scratch.dispose();
      }
    },
  };
}

async function checkOutArchive(name: string, { members, bytesOf }: Contents): Promise<Checkout> {
  const finder = await fileFinder(members, ({ logicalKey }) => logicalKey);
  const refuseWriting = (): never => {
    throw new PackagingError(
      'CrateRejected',
      `${quote(name)} is a zip, which Baler never rewrites. Unzip it and name the folder, or give a preview -o FILE.`,
    );
  };
  return {
    async read(path: string, maxBytes: number): Promise<Uint8Array | undefined> {
      const member = await finder.find(path);
      return member && readUpTo(bytesOf(member), maxBytes);
    },
    async *files(prefix: string): AsyncGenerator<CheckoutFile> {
      for await (const { logicalKey: path, size } of members)
        if (path.startsWith(prefix)) yield { path, size };
    },
    save: refuseWriting,
    unchanged: refuseWriting,
  };
}

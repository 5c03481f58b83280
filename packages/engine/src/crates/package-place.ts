import { formatPackageUri } from '@baler/manifest';
import { METADATA_FILE } from '@baler/ro-crate';
import { readUpTo } from '../flow/read-up-to.ts';
import { type OpenPackage, type PackageReader, withPackage } from '../packages/open-package.ts';
import { readEntry } from '../packages/read-entry.ts';
import { type PackageArgument, packageRef, revisionUri } from '../packages/resolve.ts';
import { fileFinder } from './file-finder.ts';
import type { Place, PlacedFile, Saved, Visit } from './place.ts';
import { type RevisionOptions, revisePackage } from './revise-package.ts';

/** A package, or with `path=` a folder in it. Saving a file makes a revision, and copies no data. */
export function packagePlace(
  reader: PackageReader,
  pkg: PackageArgument,
  options: RevisionOptions = {},
): Place {
  const ref = packageRef(pkg);
  const prefix = folderOf(ref.path ?? '');
  const followsLatest = ref.topHash === undefined && (ref.tag ?? 'latest') === 'latest';
  return {
    name: formatPackageUri(ref),
    isPackage: true,
    visit: (use) =>
      withPackage(reader, { ...ref, path: undefined }, async (opened) =>
        use(await visitPackage(reader, opened, prefix, { ...options, followsLatest })),
      ),
  };
}

/** The metadata file stands for its folder, as it does on disk and in S3. */
function folderOf(path: string): string {
  if (`/${path}`.endsWith(`/${METADATA_FILE}`)) return path.slice(0, -METADATA_FILE.length);
  return path === '' ? '' : path.replace(/\/?$/, '/');
}

async function visitPackage(
  reader: PackageReader,
  opened: OpenPackage,
  root: string,
  options: RevisionOptions & { readonly followsLatest: boolean },
): Promise<Visit> {
  const finder = await fileFinder(opened.entries, ({ logicalKey }) => logicalKey);
  return {
    async read(path: string, maxBytes: number): Promise<Uint8Array | undefined> {
      const entry = await finder.find(root + path);
      return entry && readUpTo(readEntry(reader, entry), maxBytes);
    },
    async *files(prefix: string): AsyncGenerator<PlacedFile> {
      for await (const { logicalKey, size } of opened.entries) {
        if (logicalKey.startsWith(root + prefix)) yield { path: logicalKey.slice(root.length), size };
      }
    },
    async save(path, bytes, crate): Promise<Saved | 'conflict'> {
      const logicalKey = root + path;
      const change = {
        logicalKey,
        bytes,
        replaced: await finder.find(logicalKey),
        crate: root === '' ? crate : undefined,
      };
      return revisePackage(reader, opened, change, options);
    },
    unchanged: () => ({
      status: 'unchanged',
      location: revisionUri(opened),
      top_hash: opened.topHash,
      warnings: [],
    }),
  };
}

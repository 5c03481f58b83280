import { formatPackageUri } from '@baler/manifest';
import {
  nameWarnings,
  type OpenPackage,
  type PackageArgument,
  packageRef,
  readEntry,
  refuseForeign,
  revisionUri,
  type WarningListener,
  withPackage,
} from '@baler/registry';
import { METADATA_FILE } from '@baler/ro-crate';
import { type Engine, readUpTo } from '@baler/store';
import { fileFinder } from '../crates/file-finder.ts';
import type { Checkout, CheckoutFile, CrateLocation, Saved } from './location.ts';
import { type RevisionOptions, revisePackage } from './revise-package.ts';

/** A package, or with `path=` a folder in it. Saving a file makes a revision, and copies no data. */
export function packageLocation(
  engine: Engine,
  pkg: PackageArgument,
  { onWarning, ...options }: RevisionOptions & WarningListener = {},
): CrateLocation {
  const ref = packageRef(pkg);
  const prefix = folderOf(ref.path ?? '');
  const followsLatest = ref.topHash === undefined && (ref.tag ?? 'latest') === 'latest';
  return {
    name: formatPackageUri(ref),
    isPackage: true,
    checkOut: (use) =>
      withPackage(engine, { ...ref, path: undefined }, async (opened) => {
        for (const warning of nameWarnings(opened)) onWarning?.(warning);
        return use(await checkOutPackage(engine, opened, prefix, { ...options, followsLatest }));
      }),
  };
}

/** The metadata file stands for its folder, as it does on disk and in S3. */
function folderOf(path: string): string {
  if (`/${path}`.endsWith(`/${METADATA_FILE}`)) return path.slice(0, -METADATA_FILE.length);
  return path === '' ? '' : path.replace(/\/?$/, '/');
}

async function checkOutPackage(
  engine: Engine,
  opened: OpenPackage,
  root: string,
  options: RevisionOptions & { readonly followsLatest: boolean },
): Promise<Checkout> {
  const finder = await fileFinder(opened.entries, ({ logicalKey }) => logicalKey);
  return {
    async read(path: string, maxBytes: number): Promise<Uint8Array | undefined> {
      const entry = await finder.find(root + path);
      // To ask for no bytes is to ask whether the file is there, which holds even if its object was overwritten.
      if (maxBytes === 0) return entry && new Uint8Array();
      return entry && readUpTo(readEntry(engine, entry), maxBytes);
    },
    async *files(prefix: string): AsyncGenerator<CheckoutFile> {
      for await (const { logicalKey, size } of opened.entries) {
        if (logicalKey.startsWith(root + prefix)) yield { path: logicalKey.slice(root.length), size };
      }
    },
    async save(path, bytes, crate): Promise<Saved | 'conflict'> {
      refuseForeign(opened);
      const logicalKey = root + path;
      const change = {
        logicalKey,
        bytes,
        replaced: await finder.find(logicalKey),
        crate: root === '' ? crate : undefined,
      };
      return revisePackage(engine, opened, change, options);
    },
    unchanged(): Saved {
      refuseForeign(opened);
      return { status: 'unchanged', location: revisionUri(opened), top_hash: opened.topHash, warnings: [] };
    },
  };
}

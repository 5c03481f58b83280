import { parsePhysicalKey } from '@baler/manifest';
import { type PackageHandle, readHead, readPointer, secondsAfter, storedEntries } from '@baler/registry';
import { displayFolder, type Folder, REGISTRY_PREFIX } from '@baler/store';

const MAX_REVISIONS_SEARCHED = 100;

export type NameHolder =
  | { readonly kind: 'nobody' | 'this-folder' }
  /** `what` is the folder that last wrote the package, or else the package itself. */
  | { readonly kind: 'another'; readonly what: string };

/** Whose files the package's latest revision holds. */
export async function holderOfLatest(pkg: PackageHandle, folder: Folder): Promise<NameHolder> {
  const latest = await readPointer(pkg, 'latest');
  if (!latest) return { kind: 'nobody' };
  const source = (await readHead(pkg))?.value.source;
  // Other programs keep no head.
  if (source === displayFolder(folder) || (await pinsFolder(pkg, latest.topHash, folder)))
    return { kind: 'this-folder' };
  return { kind: 'another', what: source ?? `quilt+s3://${pkg.registry}#package=${pkg.name}` };
}

/** Several folders can infer one name, so a package of that name does not show that this one was ever packaged. */
export async function holderOfName(pkg: PackageHandle, folder: Folder): Promise<NameHolder> {
  const holder = await holderOfLatest(pkg, folder);
  if (holder.kind !== 'another') return holder;
  const seconds: number[] = [];
  for await (const second of secondsAfter(pkg, 0)) {
    if (seconds.push(second) > MAX_REVISIONS_SEARCHED) seconds.shift();
  }
  for (const second of seconds.reverse())
    if (await pinsFolder(pkg, (await readPointer(pkg, second))?.topHash, folder))
      return { kind: 'this-folder' };
  return holder;
}

/** Judged by the first entry that is not one of the registry's own files, such as a generated crate. */
async function pinsFolder(pkg: PackageHandle, topHash: string | undefined, folder: Folder): Promise<boolean> {
  if (topHash === undefined) return false;
  for await (const { logicalKey, physicalKey } of storedEntries(pkg, pkg.registry, topHash)) {
    if (!physicalKey.startsWith('s3://')) return false;
    const { bucket, key } = parsePhysicalKey(physicalKey);
    if (!key.startsWith(REGISTRY_PREFIX))
      return bucket === folder.bucket && key === folder.prefix + logicalKey;
  }
  return false;
}

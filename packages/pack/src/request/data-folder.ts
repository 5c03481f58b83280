import { type Folder, PackagingError, quote, REGISTRY_PREFIX } from '@baler/store';

/** For a folder that files are about to be written to. `shown` is how the user knows it. */
export function refuseRegistryFolder({ prefix }: Folder, shown: string): void {
  if (prefix.startsWith(REGISTRY_PREFIX))
    throw new PackagingError(
      'InvalidRequest',
      `${quote(shown)} is in the bucket's registry. Name a folder for data.`,
    );
}

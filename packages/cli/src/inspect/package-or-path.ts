import { lstat } from 'node:fs/promises';
import type { PackageRef } from '@baler/manifest';
import { isShortName, namedPackage } from '@baler/registry';
import type { RegistryFlags } from './package-flags.ts';

/** For an argument that may also be a local path or an `s3://` URL, which give undefined. An existing path wins. */
export async function packageUnlessPath(
  text: string,
  { registry }: RegistryFlags,
): Promise<PackageRef | undefined> {
  const exists = (): Promise<boolean> =>
    lstat(text).then(
      () => true,
      () => false,
    );
  const isPackage = /^quilt\+/i.test(text) || (registry && isShortName(text) && !(await exists()));
  return isPackage ? namedPackage(text, registry) : undefined;
}

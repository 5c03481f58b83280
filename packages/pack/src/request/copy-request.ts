import type { PackageRef } from '@baler/manifest';
import { type CopyRequest, parseRegistry } from '@baler/registry';
import { PackagingError } from '@baler/store';
import { refuseRegistryFolder } from './data-folder.ts';
import { FIELDS } from './fields.ts';
import { parseSourcePrefix } from './source-uri.ts';

export interface CopyChoices {
  /** The default is the source's name. */
  readonly name?: string | undefined;
  /** A folder, as in `s3://bucket/folder/`, into which S3 copies the files. */
  readonly withData?: string | undefined;
  /** Repoints a manifest that the target already has, even if other packages use it. */
  readonly repin?: boolean | undefined;
  /** In place of the revision's own, which gives the copy another top hash. */
  readonly message?: string | undefined;
  /** A workflow of the target, or "" for none. */
  readonly workflow?: string | undefined;
}

export function copyRequest(from: PackageRef, registry: string, choices: CopyChoices): CopyRequest {
  const { name = from.name, withData, repin = false, message, workflow } = choices;
  const folder =
    withData === undefined
      ? undefined
      : parseSourcePrefix(withData.replace(/\/?$/, '/'), '--with-data').decoded.folder;
  if (folder) refuseRegistryFolder(folder, withData ?? '');
  if (repin && !folder)
    throw new PackagingError(
      'InvalidRequest',
      '--repin points a manifest at copies of its files, so it needs --with-data.',
    );
  return {
    from,
    registry: parseRegistry(registry),
    name: FIELDS.package_name(name, '--name'),
    folder,
    repin,
    message,
    workflow,
  };
}

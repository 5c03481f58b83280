import {
  AbridgedList,
  displayObject,
  PackagingError,
  quote,
  REGISTRY_PREFIX,
  StoreError,
} from '@baler/store';
import { closest, distance } from 'fastest-levenshtein';
import type { Packing } from '../packing/packing.ts';
import type { Census } from './key-screen.ts';

const MAX_TYPO_DISTANCE = 2;

export async function emptyFolderError(packing: Packing, census: Census): Promise<PackagingError> {
  const { bucket, prefix } = packing.target.folder;
  return new PackagingError(
    'EmptyFolder',
    `There is nothing to package in ${quote(`s3://${bucket}/${prefix}`)}. ${await likelyCause(packing, census)} ` +
      'To publish an empty package, set "allow_empty" to true.',
  );
}

async function likelyCause(packing: Packing, census: Census): Promise<string> {
  const { bucket, prefix } = packing.target.folder;
  if (prefix.startsWith(REGISTRY_PREFIX)) return 'A bucket\'s own ".quilt/" is never packaged.';
  const { otherSelections = [], places, runOutputs } = packing.request;
  const binding = [...otherSelections.filter(({ isBinding }) => isBinding), ...(places?.all ?? [])];
  const others = AbridgedList.of(new Set(binding.map(({ by }) => by)));
  if (census.filteredOut > 0)
    return `"include" and "exclude" left out ${census.filteredOut} files: check the globs${others.count > 0 ? `, and those of ${others}` : ''}.`;
  if (runOutputs) return `None of its files is named in ${quote(displayObject(runOutputs))}.`;
  if (census.badKeys.count > 0) return `Every key was skipped: ${new AbridgedList(census.badKeys)}.`;
  const meant = await similarFolder(packing);
  if (meant !== undefined) return `Did you mean ${quote(`s3://${bucket}/${meant}`)}?`;
  return 'Check the spelling and letter case, and that the upload has finished.';
}

async function similarFolder(packing: Packing): Promise<string | undefined> {
  const { bucket, prefix } = packing.target.folder;
  const names = prefix.split('/').filter((name) => name !== '');
  const leaf = names.pop();
  if (leaf === undefined) return undefined;
  const parent = names.map((name) => `${name}/`).join('');
  const tidy = `${parent}${leaf}/`;
  try {
    if (
      tidy !== prefix &&
      (await packing.store.list({ bucket, prefix: tidy, maxKeys: 1 })).objects.length > 0
    )
      return tidy;
    const { folders } = await packing.store.list({ bucket, prefix: parent, shallow: true });
    const siblings = folders.filter((folder) => folder !== prefix && folder !== REGISTRY_PREFIX);
    if (siblings.length === 0) return undefined;
    const nearest =
      siblings.find((folder) => folder.toLowerCase() === tidy.toLowerCase()) ?? closest(tidy, siblings);
    return distance(nearest.toLowerCase(), tidy.toLowerCase()) <= MAX_TYPO_DISTANCE ? nearest : undefined;
  } catch (error) {
    // The caller may be allowed to list its own folder only, and a hint is not worth another failure.
    if (error instanceof StoreError) return undefined;
    throw error;
  }
}

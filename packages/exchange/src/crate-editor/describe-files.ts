import { compareLogicalKeys } from '@baler/manifest';
import {
  addFiles,
  type Crate,
  CrateError,
  isListable,
  MAX_ENTITIES,
  MAX_WORKBOOK_BYTES,
  Payload,
  type Properties,
  pathToId,
  readWorkbook,
  WORKBOOK_FILE,
  withFileSheet,
} from '@baler/ro-crate';
import { keyFilter, PackagingError, quote } from '@baler/store';
import { openJson } from '../crates/open-workbooks.ts';
import { type Edited, editCrate, untilSaved, type Waiter } from './edit-crate.ts';
import { asCrateFolder, type Checkout, type CrateLocation } from './location.ts';
import { openAt, withCheckout } from './read-crate.ts';

/** Describes the files that the crate does not list yet, and changes nothing else. A workbook gains a sheet for them. */
export async function rescanCrate(
  waiter: Waiter,
  location: CrateLocation,
  exclude: readonly string[] = [],
): Promise<Edited> {
  if (location.loneFile !== undefined)
    throw new PackagingError(
      'InvalidRequest',
      `${quote(location.name)} is one file. Name the crate's folder.`,
    );
  const isKept = keyFilter([], exclude);
  // What an additional workbook lists counts too, though the edit itself is made without it.
  const unlisted = async (checkout: Checkout): Promise<string[]> => {
    const payload = new Payload((await openAt(location, checkout)).crate);
    return pathsWhere(checkout, '', (path) => isKept(path) && payload.see(path) === 'unlisted');
  };
  const hasJson = await withCheckout(
    location,
    async (checkout) => (await openJson(asCrateFolder(checkout))) !== undefined,
  );
  if (hasJson)
    return editCrate(waiter, location, async (crate, checkout) => addFiles(crate, await unlisted(checkout)));
  return untilSaved(waiter, location, async (checkout) => {
    const paths = await unlisted(checkout);
    const workbook = await checkout.read(WORKBOOK_FILE, MAX_WORKBOOK_BYTES);
    if (!workbook || paths.length === 0) return { ...checkout.unchanged(WORKBOOK_FILE), ids: [] };
    const grown = await withFileSheet(workbook, paths);
    // It must not be replaced by one that is past a limit.
    await readWorkbook(grown);
    const saved = await checkout.save(WORKBOOK_FILE, grown);
    return saved === 'conflict' ? saved : { ...saved, ids: paths.map(pathToId) };
  });
}

/** Describes each file under `folder` that `matches`, and gives their ids. `folder` is empty or ends in "/". */
export async function addMatching(
  crate: Crate,
  checkout: Checkout,
  {
    folder = '',
    matches = () => true,
  }: { readonly folder?: string; readonly matches?: (path: string) => boolean },
  properties?: Properties,
): Promise<string[]> {
  return addFiles(
    crate,
    await pathsWhere(checkout, folder, (path) => isListable(path) && matches(path)),
    properties,
  );
}

async function pathsWhere(
  checkout: Checkout,
  folder: string,
  isWanted: (path: string) => boolean,
): Promise<string[]> {
  const paths: string[] = [];
  for await (const { path } of checkout.files(folder)) {
    if (isWanted(path) && paths.push(path) > MAX_ENTITIES)
      throw new CrateError(
        'limit',
        `A crate describes at most ${MAX_ENTITIES} things. Describe large folders whole, with "crate add WHERE dataset FOLDER".`,
      );
  }
  return paths.sort(compareLogicalKeys);
}

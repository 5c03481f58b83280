import { inferPackageName, packageNameProblem } from '@baler/manifest';
import {
  displayFolder,
  type Folder,
  type ObjectStore,
  PackagingError,
  quote,
  type Warning,
} from '@baler/store';
import type { PackagingRequest, Target } from './request.ts';
import { parseSourcePrefix, resolveMetadataUri, type Source } from './source-uri.ts';

const PROBE_KEYS = 100;
const MAX_PROBE_PAGES = 10;

/** Asks the store nothing when `source_prefix` ends in "/" and has no percent escape, unless a crate gives the name. */
export async function resolveTarget(request: PackagingRequest, store: ObjectStore): Promise<Target> {
  const source = await chooseSpelling(request.sourcePrefix, store);
  const { folder } = source;
  return {
    folder,
    registry: request.registry ?? folder.bucket,
    name: request.packageName ?? checked(await nameFor(request, folder, store), folder),
    nameIsInferred: request.packageName === undefined || request.nameIsDerived === true,
    metadataFile:
      request.metadataUri === undefined ? undefined : resolveMetadataUri(request.metadataUri, source),
    warnings: await wideningWarnings(source, store),
  };
}

/** What can be said without asking the store. The buckets are certain, and the name is nearly always right. */
export function likelyTarget(request: PackagingRequest): Pick<Target, 'folder' | 'registry' | 'name'> {
  const { folder } = parseSourcePrefix(request.sourcePrefix).decoded;
  const { registry = folder.bucket, packageName: name = inferPackageName(folder.prefix) } = request;
  return { folder, registry, name };
}

/** The folder that a request means, whatever its package. */
export async function resolveFolder({ sourcePrefix }: PackagingRequest, store: ObjectStore): Promise<Folder> {
  return (await chooseSpelling(sourcePrefix, store)).folder;
}

async function chooseSpelling(sourcePrefix: string, store: ObjectStore): Promise<Source> {
  const { decoded, literal } = parseSourcePrefix(sourcePrefix);
  if (literal === undefined || !(await isEmpty(decoded.folder, store))) return decoded;
  return (await isEmpty(literal.folder, store)) ? decoded : literal;
}

/** True only when the folder is seen to hold nothing but folder markers. */
async function isEmpty(folder: Folder, store: ObjectStore): Promise<boolean> {
  let cursor: string | undefined;
  for (let pages = 0; pages < MAX_PROBE_PAGES; pages += 1) {
    const page = await store.list({ ...folder, cursor, maxKeys: PROBE_KEYS });
    if (page.objects.some(({ key }) => !key.endsWith('/'))) return false;
    if (page.cursor === undefined) return true;
    cursor = page.cursor;
  }
  return false;
}

async function nameFor({ contents }: PackagingRequest, folder: Folder, store: ObjectStore): Promise<string> {
  const usual = inferPackageName(folder.prefix);
  if (contents !== 'listed') return usual;
  const { readListedCrate } = await import('./listed-crate.ts');
  return (await readListedCrate({ store }, folder, usual)).name;
}

function checked(name: string, folder: Folder): string {
  const problem = packageNameProblem(name);
  if (problem === undefined) return name;
  throw new PackagingError(
    'InvalidName',
    `The name inferred from ${quote(displayFolder(folder))} ${problem}. Set "package_name".`,
  );
}

async function wideningWarnings({ folder, lastComponent }: Source, store: ObjectStore): Promise<Warning[]> {
  if (lastComponent === '') return [];
  const narrower = { bucket: folder.bucket, prefix: `${folder.prefix}${lastComponent}/` };
  const page = await store.list({ ...narrower, maxKeys: 1 });
  if (page.objects.length === 0 && page.cursor === undefined) return [];
  const message =
    `"source_prefix" does not end in "/", so it stands for all of ${quote(displayFolder(folder))}. ` +
    `To package only the folder ${quote(displayFolder(narrower))}, add the "/".`;
  return [{ code: 'PrefixWidened', message }];
}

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

/** Asks the store nothing when `source_prefix` ends in "/" and has no percent escape. */
export async function resolveTarget(request: PackagingRequest, store: ObjectStore): Promise<Target> {
  const source = await chooseSpelling(request.sourcePrefix, store);
  const { folder } = source;
  return {
    folder,
    registry: request.registry ?? folder.bucket,
    name: request.packageName ?? inferName(folder),
    nameIsInferred: request.packageName === undefined,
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

function inferName(folder: Folder): string {
  const name = inferPackageName(folder.prefix);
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

import { MAX_JOB_CRATE_BYTES, openWorkbooks } from '@baler/exchange';
import {
  BAG_FILE,
  CrateError,
  isRunCrate,
  METADATA_FILE,
  openCrate,
  PAYLOAD_FOLDER,
  WORKBOOK_FILE,
} from '@baler/ro-crate';
import {
  displayFolder,
  type Folder,
  quote,
  readResumably,
  readUpTo,
  type StoreContext,
  withRetries,
} from '@baler/store';
import type { RequestDefaults } from './request-defaults.ts';
import type { CrateSourceSettings } from './source-settings.ts';

/** What the crate source packages for the crate in `folder`, or why it packages nothing. */
export async function folderToPackage(
  context: StoreContext,
  folder: Folder,
  settings: CrateSourceSettings,
): Promise<Folder | { readonly reason: string }> {
  const here = quote(displayFolder(folder));
  if (settings.run_crates_only && (await recordsNoRun(context, folder))) {
    return { reason: `The crate in ${here} records no run, and the ro-crate source has run_crates_only on.` };
  }
  const packaged = (await bagAround(context, folder)) ?? folder;
  const parent = settings.package_nested_crates ? undefined : await crateAround(context, packaged);
  if (!parent) return packaged;
  return {
    reason:
      `The crate in ${here} is inside the crate in ${quote(displayFolder(parent))}, ` +
      'and the ro-crate source has package_nested_crates off.',
  };
}

export function crateRequestDefaults({ defaults }: CrateSourceSettings): RequestDefaults {
  const crate: Record<string, unknown> = Object.assign({ summary: true }, defaults.crate);
  // A profile is a gate, and brings its own default of "reject".
  return { ...defaults, crate: crate.profile ? crate : { summary: true, validate: 'warn', ...crate } };
}

async function holds(
  { store, clock, signal }: StoreContext,
  { bucket, prefix }: Folder,
  name: string,
): Promise<boolean> {
  return (await withRetries(clock, signal, () => store.head({ bucket, key: prefix + name }))) !== undefined;
}

async function bagAround(context: StoreContext, { bucket, prefix }: Folder): Promise<Folder | undefined> {
  if (!`/${prefix}`.endsWith(`/${PAYLOAD_FOLDER}`)) return undefined;
  const bag = { bucket, prefix: prefix.slice(0, -PAYLOAD_FOLDER.length) };
  return (await holds(context, bag, BAG_FILE)) ? bag : undefined;
}

async function crateAround(context: StoreContext, { bucket, prefix }: Folder): Promise<Folder | undefined> {
  for (let end = 0; end < prefix.length; end = prefix.indexOf('/', end) + 1) {
    const ancestor = { bucket, prefix: prefix.slice(0, end) };
    for (const name of [METADATA_FILE, WORKBOOK_FILE])
      if (await holds(context, ancestor, name)) return ancestor;
  }
  return undefined;
}

/** A crate that cannot be read may be a run's, and a run must not go unpackaged for that. */
async function recordsNoRun(context: StoreContext, { bucket, prefix }: Folder): Promise<boolean> {
  const read = async (name: string): Promise<Uint8Array | undefined> => {
    const content = await readResumably(context, { bucket, key: prefix + name });
    const bytes = content && (await readUpTo(content.body, MAX_JOB_CRATE_BYTES));
    if (bytes && bytes.length > MAX_JOB_CRATE_BYTES)
      throw new CrateError('limit', `${name} is too large for a job.`);
    return bytes;
  };
  const folder = { read, paths: (): string[] => [] };
  try {
    return !isRunCrate(((await openWorkbooks(folder, false)) ?? (await openCrate(folder))).crate);
  } catch (error) {
    if (error instanceof CrateError) return false;
    throw error;
  }
}

import { MAX_JOB_CRATE_BYTES, openWorkbooks } from '@baler/exchange';
import { mayBeRunFolder, RUN_OUTPUT } from '@baler/pack';
import { SUMMARY_KEY } from '@baler/registry';
import {
  ADDITIONAL_WORKBOOK_FILE,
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
  folderPrefixOf,
  type Log,
  quote,
  REGISTRY_PREFIX,
  readUpTo,
  type StoreContext,
} from '@baler/store';
import * as z from 'zod';
import { formDecoded, OBJECT_CREATED, S3_EMITTER } from '../events/event-key.ts';
import {
  BUILT_IN_SETTINGS,
  type Choice,
  type EventSource,
  eventLabel,
  eventText,
  holds,
  type Noise,
  parseEventPart,
  type Scene,
  type Sighting,
  sourceChanges,
} from './event-source.ts';

/** Whole names, so that neither a detached crate nor Excel's `~$` lock file counts. */
const CRATE_FILES = [METADATA_FILE, WORKBOOK_FILE, ADDITIONAL_WORKBOOK_FILE];

const IMPLIED = { crate: { summary: true, validate: 'warn' } };
const USUAL_RUN_ID = /(?:^|\/)\d{7}\/$/;
const RUN_FOLDERS = ['pubdir/', 'logs/'];

const crateChanges = sourceChanges.extend({
  /** Leaves alone crates that record no run, such as the one in a pipeline's source code. */
  run_crates_only: z.boolean().optional(),
  /** Whether a crate inside another crate's folder is also a package of its own. */
  package_nested_crates: z.boolean().optional(),
});

type CrateSettings = Required<z.infer<typeof crateChanges>>;

const objectCreated = z.object({
  bucket: z.object({ name: eventText.min(1) }),
  object: z.object({ key: eventText.min(1), 'version-id': eventLabel }),
});

export const crateSource: EventSource<CrateSettings> = {
  wording: {
    title: 'Workflow Run RO-Crate',
    does: 'Packages a folder when ro-crate-metadata.json is written to it, as Nextflow’s nf-prov does at the end of a run.',
    trigger: 'RO-Crate',
  },
  emitter: S3_EMITTER,
  rule: (buckets) => ({
    id: 'RoCrate',
    description: 'An RO-Crate metadata file or workbook was written',
    pattern: {
      source: [S3_EMITTER],
      'detail-type': [OBJECT_CREATED],
      detail: {
        ...(buckets !== 'all' && { bucket: { name: buckets } }),
        object: { key: CRATE_FILES.flatMap((name) => [{ suffix: `/${name}` }, name]) },
      },
    },
  }),
  changes: crateChanges,
  builtIn: { ...BUILT_IN_SETTINGS, run_crates_only: false, package_nested_crates: true },
  metadataKey: SUMMARY_KEY,
  values: [],
  breakerSpan: 'crate_minutes',
  read: readObjectEvent,
  locate: locateCrate,
  choose: chooseFolder,
  recognises: holdsCrate,
};

/** Whether this object describes the folder that holds it. */
export function isCrateFile(key: string): boolean {
  return CRATE_FILES.includes(key.slice(key.lastIndexOf('/') + 1));
}

async function holdsCrate(context: StoreContext, folder: Folder): Promise<boolean> {
  const paths = [...CRATE_FILES, PAYLOAD_FOLDER + METADATA_FILE];
  if (mayBeRunFolder(folder)) paths.push(RUN_OUTPUT + METADATA_FILE);
  return (await Promise.all(paths.map((path) => holds(context, folder, path)))).includes(true);
}

function readObjectEvent(detailType: string, detail: unknown): Sighting | Noise {
  if (detailType !== OBJECT_CREATED) return { kind: 'noise', reason: 'no object was created' };
  const { bucket, object } = parseEventPart(objectCreated, detail);
  if (object.key.startsWith(REGISTRY_PREFIX)) return { kind: 'noise', reason: 'the object is in a registry' };
  if (!isCrateFile(object.key))
    return { kind: 'noise', reason: "the object is not a crate's metadata file or workbook" };
  const file = { bucket: bucket.name, key: object.key, versionId: object['version-id'] };
  return { kind: 'sighting', folder: { bucket: file.bucket, prefix: folderPrefixOf(file.key) }, file };
}

/** AWS does not say whether these events' keys are raw or form-encoded. Raw is likelier, so it is tried first. */
async function locateCrate({ store }: StoreContext, { folder, file }: Sighting, log: Log): Promise<Folder> {
  if (!file || formDecoded(file.key) === file.key) return folder;
  const key = formDecoded(file.key);
  const isEncoded = !(await store.head(file)) && (await store.head({ ...file, key })) !== undefined;
  log('info', 'event key resolved', { key_form: isEncoded ? 'decoded' : 'raw' });
  return isEncoded ? { bucket: file.bucket, prefix: folderPrefixOf(key) } : folder;
}

async function chooseFolder(
  context: StoreContext,
  found: Folder,
  settings: CrateSettings,
  scene: Scene,
): Promise<Choice> {
  const here = `The crate in ${quote(displayFolder(found))}`;
  if (settings.run_crates_only && (await recordsNoRun(context, found)))
    return {
      kind: 'ignored',
      reason: `${here} records no run, and the ro-crate source has run_crates_only on.`,
    };
  const folder = (await bagAround(context, found)) ?? (await runAround(context, found, scene)) ?? found;
  const parent = settings.package_nested_crates ? undefined : await crateAround(context, folder);
  if (!parent) return { kind: 'chosen', folder, defaults: settings.defaults, implied: IMPLIED };
  const reason =
    `${here} is inside the crate in ${quote(displayFolder(parent))}, ` +
    'and the ro-crate source has package_nested_crates off.';
  return { kind: 'ignored', reason };
}

/** The folder of a HealthOmics run whose `output/` this is. The results lie beside it, and belong in one package with it. */
async function runAround(context: StoreContext, found: Folder, scene: Scene): Promise<Folder | undefined> {
  const run = { bucket: found.bucket, prefix: found.prefix.slice(0, -RUN_OUTPUT.length) };
  if (!found.prefix.endsWith(`/${RUN_OUTPUT}`) || !mayBeRunFolder(run) || !scene.packagesRunIn(run))
    return undefined;
  if (USUAL_RUN_ID.test(run.prefix)) return run;
  // Other numbers, such as a year, name folders too. The rest of a run's layout tells them apart.
  const { folders } = await context.store.list({ ...run, shallow: true, signal: context.signal });
  return RUN_FOLDERS.some((name) => folders.includes(run.prefix + name)) ? run : undefined;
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
    const content = await context.store.read({ bucket, key: prefix + name }, { signal: context.signal });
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

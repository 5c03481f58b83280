import { type CheckProgress, type OpenPackage, readEntry, refuseForeign } from '@baler/registry';
import {
  type Crate,
  CrateError,
  type CrateFolder,
  METADATA_FILE,
  openCrate,
  Payload,
  PREVIEW_FILE,
  readCrate,
  redactSecrets,
  validateCrate,
  writeCrate,
} from '@baler/ro-crate';
import { AbridgedList, type Engine, excerpt, readUpTo } from '@baler/store';
import { fileFinder } from '../crates/file-finder.ts';
import { exportablePackage } from '../export/exportable.ts';
import { ExportSource } from '../export/source.ts';
import { writeZip, type ZipMember } from '../zip/write-zip.ts';
import {
  escapeMainId,
  type Identity,
  identify,
  markReadme,
  settleLicense,
  upstreamWarnings,
} from './complete-crate.ts';
import { type PublishWarning, refused } from './hub.ts';
import { chooseFiles, recordsRun, type Selection } from './select-files.ts';
import { removeAll, stripRun } from './strip-run.ts';
import { type File, filesUnder, type Survey, survey } from './survey-files.ts';

const VERSION_HASH_CHARS = 12;

export interface ListedFile {
  readonly path: string;
  readonly size: number;
}

/** A revision as the hub is to get it. Use it while the package is open. */
export interface Submission extends Identity {
  readonly selection: Selection;
  readonly license: string;
  readonly metadata: string;
  readonly fileName: string;
  readonly totals: { readonly entries: number; readonly bytes: number };
  readonly warnings: readonly PublishWarning[];
  sent(): AsyncIterable<ListedFile>;
  withheld(): AsyncIterable<ListedFile>;
  /** The same bytes every time. Each file's hash is checked on the way. */
  zip(onProgress?: (progress: CheckProgress) => void): AsyncIterable<Uint8Array>;
}

type Files = () => AsyncIterable<File>;

/** Chooses the files, completes the crate and checks the two as a Workflow RO-Crate. Nothing is written. */
export async function prepareSubmission(
  engine: Engine,
  pkg: OpenPackage,
  selection: Selection,
): Promise<Submission> {
  refuseForeign(pkg);
  const { crate, root } = await crateOf(engine, pkg);
  const isSent = chooseFiles(crate, selection);
  const files = (wanted: boolean): AsyncIterable<File> =>
    filesUnder(pkg, root, (path) => isSent(path) === wanted);
  const seen = await survey(engine, crate, files);

  const upstream = recordsRun(crate) ? upstreamWarnings(crate) : [];
  if (recordsRun(crate) && !selection.includeRunData) stripRun(crate, seen.sent);
  forgetWithheld(crate, seen);
  requireMainFile(crate, seen.sent);
  const { license, warnings } = settleLicense(crate, seen.license);
  const identity = identify(crate, pkg.topHash.slice(0, VERSION_HASH_CHARS));
  if (seen.hasReadme) markReadme(crate);
  escapeMainId(crate);
  crate.rename(crate.descriptor.id, METADATA_FILE);

  const exportable = exportablePackage(engine, pkg);
  const metadata = writeCrate(crate);
  const own = { path: METADATA_FILE, size: Buffer.byteLength(metadata) };
  const totals = { entries: seen.entries + 1, bytes: seen.bytes + own.size };
  return {
    ...identity,
    selection,
    license,
    metadata,
    totals,
    fileName: `${exportable.stem}.crate.zip`,
    warnings: [...upstream, ...warnings, ...(await check(metadata, () => files(true)))],
    async *sent(): AsyncGenerator<ListedFile> {
      yield own;
      yield* listed(files(true));
    },
    withheld: () => listed(files(false)),
    zip(onProgress): AsyncIterable<Uint8Array> {
      const ofSent = { files_total: seen.entries, bytes_total: seen.bytes };
      const source = new ExportSource(engine, exportable, (progress) =>
        onProgress?.({ ...progress, ...ofSent }),
      );
      return writeZip(members(source, metadata, files(true)), source.spool());
    },
  };
}

async function crateOf(engine: Engine, pkg: OpenPackage): Promise<{ crate: Crate; root: string }> {
  const top = pkg.path === undefined ? '' : `${pkg.path}/`;
  const finder = await fileFinder(pkg.entries, ({ logicalKey }) => logicalKey.slice(top.length));
  const folder: CrateFolder = {
    async read(path: string, maxBytes: number): Promise<Uint8Array | undefined> {
      const entry = await finder.find(path);
      return entry && readUpTo(readEntry(engine, entry), maxBytes);
    },
    paths: () => finder.landmarks.keys(),
  };
  try {
    const { crate, prefix } = await openCrate(folder);
    return { crate, root: top + prefix };
  } catch (cause) {
    if (!(cause instanceof CrateError)) throw cause;
    throw refused(`Only a Workflow RO-Crate can be published. ${cause.message}`, { cause });
  }
}

async function* listed(files: AsyncIterable<File>): AsyncGenerator<ListedFile> {
  for await (const { path, size } of files) yield { path, size };
}

async function* members(
  source: ExportSource,
  metadata: string,
  files: AsyncIterable<File>,
): AsyncGenerator<ZipMember> {
  const bytes = Buffer.from(metadata);
  yield { name: METADATA_FILE, size: bytes.length, bytes: [bytes] };
  for await (const file of source.files(files))
    yield { name: file.entry.path, size: file.entry.size, bytes: file.bytes };
}

function forgetWithheld(crate: Crate, { sent, withheld }: Survey): void {
  const gone = crate.dataEntities().filter((entity) => withheld.pathOf(entity) && !sent.pathOf(entity));
  const preview = crate.get(PREVIEW_FILE);
  removeAll(crate, [...new Set([...gone, ...(preview ? [preview] : [])].map(({ id }) => id))]);
}

/** One that is not typed as a file is left to validation, which says so. */
function requireMainFile(crate: Crate, sent: Payload): void {
  const [workflow, ...others] = crate.follow(crate.root, 'mainEntity');
  if (workflow && others.length === 0 && (sent.pathOf(workflow) || !workflow.is('File', 'MediaObject')))
    return;
  throw refused(
    'The crate needs exactly one main workflow, whose file is among those sent. ' +
      'Name it with: baler crate add PACKAGE workflow FILE --main',
  );
}

/** Of the very text that is sent. Errors are thrown. */
async function check(metadata: string, files: Files): Promise<PublishWarning[]> {
  const crate = readCrate(metadata);
  const payload = new Payload(crate);
  for await (const { path } of files()) payload.see(path);
  const { findings } = await validateCrate(crate, { profile: 'workflow-ro-crate', payload });
  const found = { error: new AbridgedList(), warning: new AbridgedList() };
  for (const { rule, severity, entity, message } of findings)
    found[severity].add(
      `${rule} at ${excerpt(redactSecrets(entity ?? METADATA_FILE))} (${redactSecrets(message)})`,
    );
  if (found.error.count > 0) throw refused(`It is not a valid Workflow RO-Crate: ${found.error}.`);
  if (found.warning.count === 0) return [];
  return [{ code: 'CrateIncomplete', message: `The crate is valid, with warnings: ${found.warning}.` }];
}

import {
  BAG_FILE,
  type Crate,
  CrateError,
  CrateGenerator,
  isWorkbookName,
  METADATA_FILE,
  type NewCrate,
  type OpenedCrate,
  PREVIEW_FILE,
  type PreviewOptions,
  renderPreview,
  WORKBOOK_FILE,
  writeCrate,
} from '@baler/ro-crate';
import { PackagingError } from '../errors.ts';
import { backOff } from '../flow/retry.ts';
import { quote } from '../offenders.ts';
import type { Reader } from '../ports/read-resumably.ts';
import type { Place, Saved, Visit } from './place.ts';
import { openAt, openMetadataFile, visiting } from './read-place.ts';

export const MAX_EDIT_ATTEMPTS = 12;
const MAX_BACKOFF_STEP = 3;

export type Waiter = Pick<Reader, 'clock' | 'signal'>;

/** Changes the crate and gives the ids that it touched. It runs again, on the new crate, after a concurrent change. */
export type Edit = (crate: Crate, visit: Visit) => Promise<readonly string[]> | readonly string[];

export interface Edited extends Saved {
  readonly ids: readonly string[];
}

export function editCrate(waiter: Waiter, place: Place, edit: Edit): Promise<Edited> {
  return untilSaved(waiter, place, async (visit) => {
    const { crate, metadataPath } = await openForWriting(place, visit);
    const before = writeCrate(crate);
    const ids = await edit(crate, visit);
    const after = writeCrate(crate);
    const saved =
      after === before
        ? visit.unchanged(metadataPath)
        : await visit.save(metadataPath, Buffer.from(after), crate);
    return saved === 'conflict' ? saved : { ...saved, ids };
  });
}

/** Gives a place with no crate one that describes its files. */
export function initCrate(waiter: Waiter, place: Place, details: NewCrate): Promise<Edited> {
  return untilSaved(waiter, place, async (visit) => {
    await refuseExisting(place, visit);
    const generator = new CrateGenerator();
    if (place.loneFile === undefined) {
      let isEmpty = true;
      for await (const { path, size } of visit.files('')) {
        generator.see(path, size);
        isEmpty = false;
      }
      // Where empty folders leave no trace, one cannot be told from a mistyped name.
      if (isEmpty && !visit.keepsEmptyFolders) {
        throw new PackagingError(
          'EmptyFolder',
          `${quote(place.name)} has no files to describe. Check its spelling, or upload them first.`,
        );
      }
    }
    const crate = generator.generate(details);
    const saved = await visit.save(place.loneFile ?? METADATA_FILE, Buffer.from(writeCrate(crate)), crate);
    return saved === 'conflict' ? saved : { ...saved, ids: [crate.root.id] };
  });
}

/** Writes `ro-crate-preview.html` beside the metadata file. */
export function savePreview(waiter: Waiter, place: Place, options: PreviewOptions = {}): Promise<Saved> {
  return untilSaved(waiter, place, async (visit) => {
    const { crate, inBag } = await openAt(place, visit);
    if (inBag) throw isABag(place);
    const page = Buffer.from(renderPreview(crate, options));
    const existing = await visit.read(PREVIEW_FILE, page.length);
    return existing && page.equals(existing) ? visit.unchanged(PREVIEW_FILE) : visit.save(PREVIEW_FILE, page);
  });
}

export async function untilSaved<Result>(
  { clock, signal }: Waiter,
  place: Place,
  attempt: (visit: Visit) => Promise<Result | 'conflict'>,
): Promise<Result> {
  for (let round = 1; round <= MAX_EDIT_ATTEMPTS; round += 1) {
    const outcome = await visiting(place, attempt);
    if (outcome !== 'conflict') return outcome;
    await backOff(clock, Math.min(round, MAX_BACKOFF_STEP), signal);
  }
  throw new PackagingError(
    'RetriesExhausted',
    `${quote(place.name)} kept changing, so nothing was written. Try again once the other writer has finished.`,
  );
}

export async function openForWriting(place: Place, visit: Visit): Promise<OpenedCrate> {
  if (isWorkbookName(place.loneFile ?? '')) throw isAWorkbook(place);
  const opened = await openMetadataFile(place, visit).catch(async (error: unknown) => {
    const isAbsent = error instanceof CrateError && error.kind === 'no-crate' && place.loneFile === undefined;
    throw isAbsent && (await visit.read(WORKBOOK_FILE, 0)) ? isAWorkbook(place) : error;
  });
  if (opened.inBag) throw isABag(place);
  return opened;
}

async function refuseExisting(place: Place, visit: Visit): Promise<void> {
  if (isWorkbookName(place.loneFile ?? '')) throw isAWorkbook(place);
  const isAbsent = await openAt(place, visit).then(
    () => false,
    (error: unknown) => {
      if (error instanceof CrateError) return error.kind === 'no-crate';
      throw error;
    },
  );
  if (!isAbsent) {
    const problem =
      place.loneFile === undefined
        ? 'has a crate already. Change it with "baler crate set", or delete its metadata file first.'
        : 'is a file, and was left alone. Name the folder that the crate is to describe.';
    throw new PackagingError('CrateRejected', `${quote(place.name)} ${problem}`);
  }
  if (place.loneFile === undefined && (await visit.read(BAG_FILE, 0))) throw isABag(place);
}

function isAWorkbook(place: Place): PackagingError {
  return new PackagingError(
    'CrateRejected',
    `The crate of ${quote(place.name)} is a workbook, which Baler never rewrites. Edit it in a spreadsheet program.`,
  );
}

function isABag(place: Place): PackagingError {
  return new PackagingError(
    'CrateRejected',
    `${quote(place.name)} is a bag, and a change would break its manifests. Edit a copy of its data/ folder, and bag that.`,
  );
}

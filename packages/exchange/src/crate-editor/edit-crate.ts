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
  validateCrate,
  WORKBOOK_FILE,
  writeCrate,
} from '@baler/ro-crate';
import {
  AbridgedList,
  backOff,
  excerpt,
  keyFilter,
  PackagingError,
  quote,
  type StoreContext,
  type Warning,
} from '@baler/store';
import { type Checkout, type CrateLocation, readOrBroken, type Saved } from './location.ts';
import { openAt, openMetadataFile, withCheckout } from './read-crate.ts';

export const MAX_EDIT_ATTEMPTS = 12;
const MAX_BACKOFF_STEP = 3;

export type Waiter = Pick<StoreContext, 'clock' | 'signal'>;

/** Changes the crate and gives the ids that it touched. It runs again, on the new crate, after a concurrent change. */
export type Edit = (crate: Crate, checkout: Checkout) => Promise<readonly string[]> | readonly string[];

export interface Edited extends Saved {
  readonly ids: readonly string[];
}

export function editCrate(waiter: Waiter, location: CrateLocation, edit: Edit): Promise<Edited> {
  return untilSaved(waiter, location, async (checkout) => {
    const { crate, metadataPath } = await openForWriting(location, checkout);
    const before = writeCrate(crate);
    const ids = await edit(crate, checkout);
    const after = writeCrate(crate);
    const saved =
      after === before
        ? checkout.unchanged(metadataPath)
        : await checkout.save(metadataPath, Buffer.from(after), crate);
    if (saved === 'conflict') return saved;
    const broken = after === before ? [] : await newErrors(before, crate, metadataPath);
    return { ...saved, ids, warnings: [...saved.warnings, ...broken] };
  });
}

/** An edit is saved even if it breaks a rule, since a crate is built in steps, but the user is told at once. */
async function newErrors(before: string, after: Crate, metadataPath: string): Promise<Warning[]> {
  const errorsOf = async (crate: Crate | string): Promise<string[]> =>
    (await validateCrate(crate, { metadataPath })).findings.flatMap(({ severity, rule, entity, message }) =>
      severity === 'error' ? [`${rule} at ${excerpt(entity ?? metadataPath)} (${message})`] : [],
    );
  const errors = await errorsOf(after);
  const earlier = new Set(errors.length > 0 ? await errorsOf(before) : []);
  const added = AbridgedList.of(errors.filter((error) => !earlier.has(error)));
  if (added.count === 0) return [];
  return [{ code: 'CrateIncomplete', message: `The edit was saved, and makes the crate invalid: ${added}.` }];
}

/** Gives a location with no crate one that describes its files. */
export function initCrate(
  waiter: Waiter,
  location: CrateLocation,
  details: NewCrate,
  exclude: readonly string[] = [],
): Promise<Edited> {
  const isKept = keyFilter([], exclude);
  return untilSaved(waiter, location, async (checkout) => {
    await refuseExisting(location, checkout);
    const generator = new CrateGenerator();
    if (location.loneFile === undefined) {
      let isEmpty = true;
      for await (const { path, size } of checkout.files('')) {
        if (isKept(path)) generator.see(path, size);
        isEmpty = false;
      }
      // Where empty folders leave no trace, one cannot be told from a mistyped name.
      if (isEmpty && !checkout.keepsEmptyFolders) {
        throw new PackagingError(
          'EmptyFolder',
          `${quote(location.name)} has no files to describe. Check its spelling, or upload them first.`,
        );
      }
    }
    const crate = generator.generate(details);
    const saved = await checkout.save(
      location.loneFile ?? METADATA_FILE,
      Buffer.from(writeCrate(crate)),
      crate,
    );
    return saved === 'conflict' ? saved : { ...saved, ids: [crate.root.id] };
  });
}

/** Writes `ro-crate-preview.html` beside the metadata file. */
export function savePreview(
  waiter: Waiter,
  location: CrateLocation,
  options: PreviewOptions = {},
): Promise<Saved> {
  return untilSaved(waiter, location, async (checkout) => {
    const { crate, inBag } = await openAt(location, checkout);
    if (inBag) throw isABag(location);
    const page = Buffer.from(renderPreview(crate, options));
    const existing = await readOrBroken(checkout, PREVIEW_FILE, page.length);
    return existing instanceof Uint8Array && page.equals(existing)
      ? checkout.unchanged(PREVIEW_FILE)
      : checkout.save(PREVIEW_FILE, page);
  });
}

export async function untilSaved<Result>(
  { clock, signal }: Waiter,
  location: CrateLocation,
  attempt: (checkout: Checkout) => Promise<Result | 'conflict'>,
): Promise<Result> {
  for (let round = 1; round <= MAX_EDIT_ATTEMPTS; round += 1) {
    const outcome = await withCheckout(location, attempt);
    if (outcome !== 'conflict') return outcome;
    await backOff(clock, Math.min(round, MAX_BACKOFF_STEP), signal);
  }
  throw new PackagingError(
    'RetriesExhausted',
    `${quote(location.name)} kept changing, so nothing was written. Try again once the other writer has finished.`,
  );
}

export async function openForWriting(location: CrateLocation, checkout: Checkout): Promise<OpenedCrate> {
  if (isWorkbookName(location.loneFile ?? '')) throw isAWorkbook(location);
  const opened = await openMetadataFile(location, checkout).catch(async (error: unknown) => {
    const isAbsent =
      error instanceof CrateError && error.kind === 'no-crate' && location.loneFile === undefined;
    throw isAbsent && (await checkout.read(WORKBOOK_FILE, 0)) ? isAWorkbook(location) : error;
  });
  if (opened.inBag) throw isABag(location);
  return opened;
}

async function refuseExisting(location: CrateLocation, checkout: Checkout): Promise<void> {
  if (isWorkbookName(location.loneFile ?? '')) throw isAWorkbook(location);
  const isAbsent = await openAt(location, checkout).then(
    () => false,
    (error: unknown) => {
      if (error instanceof CrateError) return error.kind === 'no-crate';
      throw error;
    },
  );
  if (!isAbsent) {
    const problem =
      location.loneFile === undefined
        ? 'has a crate already. Add new files to it with "baler crate rescan", or delete its metadata file first.'
        : 'is a file, and was left alone. Name the folder that the crate is to describe.';
    throw new PackagingError('CrateRejected', `${quote(location.name)} ${problem}`);
  }
  if (location.loneFile === undefined && (await checkout.read(BAG_FILE, 0))) throw isABag(location);
}

function isAWorkbook(location: CrateLocation): PackagingError {
  return new PackagingError(
    'CrateRejected',
    `The crate of ${quote(location.name)} is a workbook, whose cells Baler never changes. Edit it in a spreadsheet program.`,
  );
}

function isABag(location: CrateLocation): PackagingError {
  return new PackagingError(
    'CrateRejected',
    `${quote(location.name)} is a bag, and a change would break its manifests. Edit a copy of its data/ folder, and bag that.`,
  );
}

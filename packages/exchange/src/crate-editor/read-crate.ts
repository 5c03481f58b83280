import { BrokenFile } from '@baler/registry';
import {
  type Crate,
  CrateError,
  type CrateSummary,
  type DescriboProfile,
  type Finding,
  isWorkbookName,
  MAX_CRATE_BYTES,
  type OpenedCrate,
  openCrate,
  PREVIEW_FILE,
  type PreviewOptions,
  readCrate,
  redactSecrets,
  renderPreview,
  subcrates,
  summarise,
  unreadableValidation,
  type ValidateFolderOptions,
  type Validation,
  validateCrate,
  validateFolder,
  writeCrate,
} from '@baler/ro-crate';
import { type ErrorCode, PackagingError, quote } from '@baler/store';
import { applyProfile } from '../crates/describo-profile.ts';
import {
  hidesWorkbook,
  JSON_WINS,
  openWorkbook,
  openWorkbooks,
  type WorkbookMade,
} from '../crates/open-workbooks.ts';
import { asCrateFolder, type Checkout, type CrateLocation, readOrBroken } from './location.ts';

const CODE_OF_KIND: Record<CrateError['kind'], ErrorCode> = {
  unreadable: 'CrateRejected',
  'no-root': 'CrateRejected',
  'no-crate': 'CrateRejected',
  limit: 'LimitExceeded',
  'not-found': 'InvalidRequest',
  conflict: 'InvalidRequest',
  invalid: 'InvalidRequest',
};

export interface CrateReport {
  /** Undefined when the crate cannot be read. The findings say why. */
  readonly summary: CrateSummary | undefined;
  readonly validation: Validation;
}

/** As `location.checkOut`, with the library's refusals turned into errors that have a code. */
export async function withCheckout<Result>(
  location: CrateLocation,
  use: (checkout: Checkout) => Promise<Result>,
): Promise<Result> {
  try {
    return await location.checkOut(use);
  } catch (cause) {
    if (!(cause instanceof CrateError)) throw cause;
    const code = CODE_OF_KIND[cause.kind];
    const where = code === 'InvalidRequest' ? '' : `${quote(location.name)}: `;
    throw new PackagingError(code, where + cause.message, { cause });
  }
}

/** The crate as a job would package it, with what any workbooks say. */
export async function openAt(location: CrateLocation, checkout: Checkout): Promise<OpenedCrate> {
  return (await workbooksAt(location, checkout)) ?? openMetadataFile(location, checkout);
}

async function workbooksAt(
  { loneFile, isPackage = false }: CrateLocation,
  checkout: Checkout,
): Promise<WorkbookMade | undefined> {
  if (loneFile === undefined) return openWorkbooks(asCrateFolder(checkout), isPackage);
  return isWorkbookName(loneFile) ? openWorkbook(checkout, loneFile) : undefined;
}

export async function openMetadataFile(
  { loneFile }: CrateLocation,
  checkout: Checkout,
): Promise<OpenedCrate> {
  if (loneFile === undefined) return openCrate(asCrateFolder(checkout));
  return {
    crate: readCrate(await loneBytes(checkout, loneFile)),
    prefix: '',
    metadataPath: loneFile,
    inBag: false,
  };
}

async function loneBytes(checkout: Checkout, path: string): Promise<Uint8Array> {
  const bytes = await checkout.read(path, MAX_CRATE_BYTES);
  if (bytes) return bytes;
  throw new CrateError('no-crate', 'There is no such file. Check the location.');
}

export function readLocation(location: CrateLocation): Promise<Crate> {
  return withCheckout(location, async (checkout) => (await openAt(location, checkout)).crate);
}

/** The subcrates are no part of the summary itself, which packages store and their top hashes cover. */
export async function showCrate(
  location: CrateLocation,
): Promise<CrateSummary & { readonly subcrates?: readonly string[] }> {
  const crate = await readLocation(location);
  const ids = subcrates(crate).map(({ id }) => redactSecrets(id));
  return { ...summarise(crate), ...(ids.length > 0 && { subcrates: ids }) };
}

export function validateLocation(
  location: CrateLocation,
  options: ValidateFolderOptions = {},
): Promise<Validation> {
  return withCheckout(location, (checkout) => validateAt(location, checkout, options));
}

async function validateAt(
  location: CrateLocation,
  checkout: Checkout,
  options: ValidateFolderOptions,
): Promise<Validation> {
  let made: WorkbookMade | undefined;
  try {
    made = await workbooksAt(location, checkout);
  } catch (error) {
    return unreadableValidation(error);
  }
  const checked = await (made
    ? validateMade(location, checkout, made, options)
    : validateMetadataFile(location, checkout, options));
  const isFolder = location.loneFile === undefined && !location.isPackage;
  const unread = isFolder && (await hidesWorkbook(asCrateFolder(checkout))) ? [JSON_WINS] : [];
  const doubts = [...unread, ...(made?.warnings ?? [])].map(
    (message) => ({ rule: 'workbook', severity: 'warning', entity: null, message }) as const,
  );
  return { ...checked, findings: [...checked.findings, ...doubts] };
}

function validateMade(
  location: CrateLocation,
  checkout: Checkout,
  { crate, metadataPath }: WorkbookMade,
  options: ValidateFolderOptions,
): Promise<Validation> {
  const bytes = Buffer.from(writeCrate(crate));
  const read: Checkout['read'] = async (path, maxBytes) =>
    path === metadataPath ? bytes : checkout.read(path, maxBytes);
  return validateMetadataFile(
    { ...location, loneFile: location.loneFile && metadataPath },
    { ...checkout, read },
    options,
  );
}

async function validateMetadataFile(
  { loneFile }: CrateLocation,
  checkout: Checkout,
  options: ValidateFolderOptions,
): Promise<Validation> {
  if (loneFile === undefined) return validateFiles(checkout, options);
  return validateCrate(await loneBytes(checkout, loneFile), {
    profile: options.profile,
    metadataPath: loneFile,
  });
}

/** A preview that a package can no longer deliver says nothing against the metadata, so it is only a warning. */
async function validateFiles(checkout: Checkout, options: ValidateFolderOptions): Promise<Validation> {
  const unread: Finding[] = [];
  const read: Checkout['read'] = async (path, maxBytes) => {
    if (!path.endsWith(PREVIEW_FILE)) return checkout.read(path, maxBytes);
    const preview = await readOrBroken(checkout, path, maxBytes);
    if (!(preview instanceof BrokenFile)) return preview;
    const message = `The preview was not checked. ${preview.message}`;
    unread.push({ rule: 'B20', severity: 'warning', entity: PREVIEW_FILE, message });
    return undefined;
  };
  const checked = await validateFolder(asCrateFolder({ ...checkout, read }), options);
  return { ...checked, findings: [...checked.findings, ...unread] };
}

/** The summary and the findings from one checkout, without secrets, for a page about a package. Undefined if there is no crate. */
export function reportCrate(location: CrateLocation): Promise<CrateReport | undefined> {
  return withCheckout(location, async (checkout) => {
    let summary: CrateSummary | undefined;
    try {
      summary = summarise((await openAt(location, checkout)).crate);
    } catch (error) {
      if (!(error instanceof CrateError)) throw error;
      if (error.kind === 'no-crate') return undefined;
    }
    const validation = await validateAt(location, checkout, {});
    const findings = validation.findings.map((finding) => ({
      ...finding,
      entity: finding.entity && redactSecrets(finding.entity),
      message: redactSecrets(finding.message),
    }));
    return { summary, validation: { ...validation, findings } };
  });
}

/** The preview page, to be kept somewhere other than the crate's folder. */
export function previewPage(location: CrateLocation, options: PreviewOptions = {}): Promise<string> {
  return withCheckout(location, async (checkout) =>
    renderPreview((await openAt(location, checkout)).crate, { linkFiles: false, ...options }),
  );
}

/** The usual checks and the profile's, from one checkout. */
export function validateWithProfile(
  location: CrateLocation,
  profile: DescriboProfile,
  { metadataOnly }: ValidateFolderOptions = {},
): Promise<Validation> {
  return withCheckout(location, async (checkout) => {
    const usual = await validateLocation({ ...location, checkOut: (use) => use(checkout) }, { metadataOnly });
    const isUnreadable = usual.profiles.length === 0;
    if (isUnreadable) return usual;
    const own = applyProfile((await openAt(location, checkout)).crate, profile);
    return {
      valid: usual.valid && own.valid,
      profiles: [...usual.profiles, ...own.profiles],
      findings: [...usual.findings, ...own.findings].sort((a, b) => a.severity.localeCompare(b.severity)),
      omitted: usual.omitted + own.omitted,
    };
  });
}

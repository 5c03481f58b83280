import {
  CrateError,
  type CrateSummary,
  isWorkbookName,
  MAX_CRATE_BYTES,
  type OpenedCrate,
  openCrate,
  type PreviewOptions,
  readCrate,
  redactSecrets,
  renderPreview,
  summarise,
  unreadableValidation,
  type ValidateFolderOptions,
  type Validation,
  validateCrate,
  validateFolder,
  writeCrate,
} from '@baler/ro-crate';
import { type ErrorCode, PackagingError } from '../errors.ts';
import { quote } from '../offenders.ts';
import {
  hidesWorkbook,
  JSON_WINS,
  openWorkbook,
  openWorkbooks,
  type WorkbookMade,
} from './open-workbooks.ts';
import { asCrateFolder, type Place, type Visit } from './place.ts';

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

/** As `place.visit`, with the library's refusals turned into errors that have a code. */
export async function visiting<Result>(
  place: Place,
  use: (visit: Visit) => Promise<Result>,
): Promise<Result> {
  try {
    return await place.visit(use);
  } catch (cause) {
    if (!(cause instanceof CrateError)) throw cause;
    const code = CODE_OF_KIND[cause.kind];
    const where = code === 'InvalidRequest' ? '' : `${quote(place.name)}: `;
    throw new PackagingError(code, where + cause.message, { cause });
  }
}

/** The crate as a job would package it, with what any workbooks say. */
export async function openAt(place: Place, visit: Visit): Promise<OpenedCrate> {
  return (await workbooksAt(place, visit)) ?? openMetadataFile(place, visit);
}

async function workbooksAt(
  { loneFile, isPackage = false }: Place,
  visit: Visit,
): Promise<WorkbookMade | undefined> {
  if (loneFile === undefined) return openWorkbooks(asCrateFolder(visit), isPackage);
  return isWorkbookName(loneFile) ? openWorkbook(visit, loneFile) : undefined;
}

export async function openMetadataFile({ loneFile }: Place, visit: Visit): Promise<OpenedCrate> {
  if (loneFile === undefined) return openCrate(asCrateFolder(visit));
  return {
    crate: readCrate(await loneBytes(visit, loneFile)),
    prefix: '',
    metadataPath: loneFile,
    inBag: false,
  };
}

async function loneBytes(visit: Visit, path: string): Promise<Uint8Array> {
  const bytes = await visit.read(path, MAX_CRATE_BYTES);
  if (bytes) return bytes;
  throw new CrateError('no-crate', 'There is no such file. Check the location.');
}

export function showCrate(place: Place): Promise<CrateSummary> {
  return visiting(place, async (visit) => summarise((await openAt(place, visit)).crate));
}

export function validatePlace(place: Place, options: ValidateFolderOptions = {}): Promise<Validation> {
  return visiting(place, (visit) => validateAt(place, visit, options));
}

async function validateAt(place: Place, visit: Visit, options: ValidateFolderOptions): Promise<Validation> {
  let made: WorkbookMade | undefined;
  try {
    made = await workbooksAt(place, visit);
  } catch (error) {
    if (!(error instanceof CrateError)) throw error;
    return unreadableValidation(error);
  }
  const checked = await (made
    ? validateMade(place, visit, made, options)
    : validateMetadataFile(place, visit, options));
  const isFolder = place.loneFile === undefined && !place.isPackage;
  const unread = isFolder && (await hidesWorkbook(asCrateFolder(visit))) ? [JSON_WINS] : [];
  const doubts = [...unread, ...(made?.warnings ?? [])].map(
    (message) => ({ rule: 'workbook', severity: 'warning', entity: null, message }) as const,
  );
  return { ...checked, findings: [...checked.findings, ...doubts] };
}

function validateMade(
  place: Place,
  visit: Visit,
  { crate, metadataPath }: WorkbookMade,
  options: ValidateFolderOptions,
): Promise<Validation> {
  const bytes = Buffer.from(writeCrate(crate));
  const read: Visit['read'] = async (path, maxBytes) =>
    path === metadataPath ? bytes : visit.read(path, maxBytes);
  return validateMetadataFile(
    { ...place, loneFile: place.loneFile && metadataPath },
    { ...visit, read },
    options,
  );
}

async function validateMetadataFile(
  { loneFile }: Place,
  visit: Visit,
  options: ValidateFolderOptions,
): Promise<Validation> {
  if (loneFile === undefined) return validateFolder(asCrateFolder(visit), options);
  return validateCrate(await loneBytes(visit, loneFile), {
    profile: options.profile,
    metadataPath: loneFile,
  });
}

/** The summary and the findings from one visit, without secrets, for a page about a package. Undefined if there is no crate. */
export function reportCrate(place: Place): Promise<CrateReport | undefined> {
  return visiting(place, async (visit) => {
    let summary: CrateSummary | undefined;
    try {
      summary = summarise((await openAt(place, visit)).crate);
    } catch (error) {
      if (!(error instanceof CrateError)) throw error;
      if (error.kind === 'no-crate') return undefined;
    }
    const validation = await validateAt(place, visit, {});
    const findings = validation.findings.map((finding) => ({
      ...finding,
      entity: finding.entity && redactSecrets(finding.entity),
      message: redactSecrets(finding.message),
    }));
    return { summary, validation: { ...validation, findings } };
  });
}

/** The preview page, to be kept somewhere other than the crate's folder. */
export function previewPage(place: Place, options: PreviewOptions = {}): Promise<string> {
  return visiting(place, async (visit) =>
    renderPreview((await openAt(place, visit)).crate, { linkFiles: false, ...options }),
  );
}

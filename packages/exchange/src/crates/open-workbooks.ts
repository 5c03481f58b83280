import {
  ADDITIONAL_WORKBOOK_FILE,
  type Crate,
  CrateError,
  type CrateFolder,
  MAX_WORKBOOK_BYTES,
  METADATA_FILE,
  type OpenedCrate,
  openCrate,
  readWorkbook,
  WORKBOOK_FILE,
} from '@baler/ro-crate';
import { quote } from '@baler/store';

export const JSON_WINS =
  `${WORKBOOK_FILE} was not read, because the folder has a metadata file. ` +
  `Delete that file to use the workbook alone, or rename the workbook to ${ADDITIONAL_WORKBOOK_FILE} to merge it in.`;

/** A crate that a workbook made or changed, and that no file of the folder holds. */
export interface WorkbookMade extends OpenedCrate {
  readonly warnings: readonly string[];
}

export function atTop(crate: Crate): OpenedCrate {
  return { crate, prefix: '', metadataPath: METADATA_FILE, inBag: false };
}

/** As `openCrate`, but undefined if there is no metadata file. */
export async function openJson(folder: CrateFolder): Promise<OpenedCrate | undefined> {
  try {
    return await openCrate(folder);
  } catch (error) {
    if (error instanceof CrateError && error.kind === 'no-crate') return undefined;
    throw error;
  }
}

/** Reads the workbook at `path`, if there is one, over `base`, if given. Its errors and warnings name it. */
export async function openWorkbook(
  folder: Pick<CrateFolder, 'read'>,
  path: string,
  base?: OpenedCrate | WorkbookMade,
): Promise<WorkbookMade | undefined> {
  const bytes = await folder.read(path, MAX_WORKBOOK_BYTES);
  if (!bytes) return undefined;
  try {
    const { crate, warnings } = await readWorkbook(bytes, base?.crate);
    const earlier = base && 'warnings' in base ? base.warnings : [];
    const named = warnings.map((warning) => `${quote(path)}: ${warning}`);
    return { ...(base ?? atTop(crate)), crate, warnings: [...earlier, ...named] };
  } catch (cause) {
    if (!(cause instanceof CrateError)) throw cause;
    throw new CrateError(cause.kind, `${quote(path)}: ${cause.message}`, { cause });
  }
}

/**
 * The crate that a job would make of a folder's workbooks, or undefined if they have no say. In a package,
 * a metadata file is final: it holds any merge already, and perhaps later edits.
 */
export async function openWorkbooks(
  folder: CrateFolder,
  isPackage: boolean,
): Promise<WorkbookMade | undefined> {
  if (!(await holds(folder, WORKBOOK_FILE)) && !(await holds(folder, ADDITIONAL_WORKBOOK_FILE)))
    return undefined;
  const json = await openJson(folder);
  if (json && (isPackage || json.inBag)) return undefined;
  const made = json ? undefined : await openWorkbook(folder, WORKBOOK_FILE);
  const base = json ?? made;
  return (base && (await openWorkbook(folder, ADDITIONAL_WORKBOOK_FILE, base))) ?? made;
}

/** Whether a folder's workbook goes unread because a metadata file stands beside it. */
export async function hidesWorkbook(folder: CrateFolder): Promise<boolean> {
  return (await holds(folder, WORKBOOK_FILE)) && (await openJson(folder))?.inBag === false;
}

async function holds(folder: CrateFolder, path: string): Promise<boolean> {
  return (await folder.read(path, 0)) !== undefined;
}

import { atTop, JSON_WINS, openJson, openWorkbook, type WorkbookMade } from '@baler/exchange';
import {
  ADDITIONAL_WORKBOOK_FILE,
  BAG_FILE,
  MAX_CRATE_BYTES,
  METADATA_FILE,
  type OpenedCrate,
  readCrate,
  redactSecrets,
  WORKBOOK_FILE,
  writeCrate,
} from '@baler/ro-crate';
import type { Packing } from '../packing/packing.ts';
import type { CrateOptions } from '../request/crate-field.ts';
import { mayBeRunFolder, RUN_OUTPUT } from '../request/run-folder.ts';
import { allComplaints, type Complaints, NO_COMPLAINTS, unreadable } from './complaints.ts';
import { generateCrate } from './generate-crate.ts';
import type { PinnedFolder } from './pinned-folder.ts';

/** The complaints are about the folder's workbooks. */
export interface FoundCrate extends OpenedCrate, Complaints {
  /** Set when the job made the crate. These bytes become the entry `metadataPath`, in place of any such file. */
  readonly made?: Uint8Array | undefined;
  /** From the request's `create`, and not from any file. */
  readonly isGenerated?: boolean | undefined;
}

/** The faults say why the package has no crate that can be read. */
interface NoCrate extends Complaints {
  readonly isAboutWorkbook: boolean;
}

export type PackageCrate = FoundCrate | NoCrate;

const WORKBOOKS = [WORKBOOK_FILE, ADDITIONAL_WORKBOOK_FILE];
const NOT_IN_BAGS = `Workbooks in a bag are not read, since a new ${METADATA_FILE} would break its manifests. Bag the crate itself.`;

/** Decides where a package's crate comes from. The summary, the checks and the entry all follow from this. */
export async function findCrate(
  packing: Packing,
  folder: PinnedFolder,
  { create }: CrateOptions,
): Promise<PackageCrate> {
  const { landmarks } = folder;
  const isBag = landmarks.has(BAG_FILE);
  const isAboutWorkbook = WORKBOOKS.some(
    (name) => landmarks.has(name) || (isBag && landmarks.has(`data/${name}`)),
  );
  let found: FoundCrate | undefined;
  try {
    const json = await openJson(folder);
    const workbook = json || isBag ? undefined : await openWorkbook(folder, WORKBOOK_FILE);
    if (json)
      found = { ...json, faults: [], doubts: !isBag && landmarks.has(WORKBOOK_FILE) ? [JSON_WINS] : [] };
    else if (workbook) found = asMade(workbook);
    else if (!create && mayBeRunFolder(packing.target.folder)) found = await inRunOutput(folder);
  } catch (error) {
    return { ...unreadable('The crate cannot be read.', error), isAboutWorkbook };
  }
  if (!found && create) {
    const generated = atTop(await generateCrate(packing, folder, create));
    found = { ...asMade({ ...generated, warnings: [] }), isGenerated: true };
  }
  if (isBag && isAboutWorkbook) {
    return found
      ? { ...found, doubts: [NOT_IN_BAGS] }
      : { faults: [NOT_IN_BAGS], doubts: [], isAboutWorkbook };
  }
  if (found) return withAdditions(folder, found);
  const problem = isAboutWorkbook
    ? `${ADDITIONAL_WORKBOOK_FILE} has no crate to add to. Add a ${METADATA_FILE}, or rename the workbook to ${WORKBOOK_FILE}.`
    : `No ${METADATA_FILE} is among the packaged files. Add one, or set "crate.create".`;
  return { faults: [problem], doubts: [], isAboutWorkbook };
}

async function inRunOutput(folder: PinnedFolder): Promise<FoundCrate | undefined> {
  const metadataPath = RUN_OUTPUT + METADATA_FILE;
  const bytes = await folder.read(metadataPath, MAX_CRATE_BYTES);
  return (
    bytes && { crate: readCrate(bytes), prefix: RUN_OUTPUT, metadataPath, inBag: false, ...NO_COMPLAINTS }
  );
}

function asMade({ warnings, ...opened }: WorkbookMade): FoundCrate {
  const doubts = warnings.length > 0 ? [redactSecrets(warnings.join(' '))] : [];
  return { ...opened, made: Buffer.from(writeCrate(opened.crate)), faults: [], doubts };
}

/** A bad additional workbook leaves the package the crate that it would have had without it. */
async function withAdditions(folder: PinnedFolder, found: FoundCrate): Promise<FoundCrate> {
  try {
    const workbook = await openWorkbook(folder, ADDITIONAL_WORKBOOK_FILE, found);
    if (!workbook) return found;
    const merged = asMade(workbook);
    return { ...merged, doubts: [...found.doubts, ...merged.doubts] };
  } catch (error) {
    return {
      ...found,
      ...allComplaints([found, unreadable('The workbook was not merged into the crate.', error)]),
    };
  }
}

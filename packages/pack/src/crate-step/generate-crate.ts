import { createHash } from 'node:crypto';
import { CRATES_PREFIX } from '@baler/registry';
import { type Crate, CrateGenerator, writeCrate } from '@baler/ro-crate';
import { listFolder, type RecordFormat, readRecord, updateRecord } from '@baler/store';
import * as z from 'zod';
import { type Packing, sourceOf } from '../packing/packing.ts';
import type { CrateDetails } from '../request/crate-field.ts';
import type { PinnedFolder } from './pinned-folder.ts';

const UNDATED = '1970-01-01';

export const DATE_FORMAT: RecordFormat<{ date: string }> = {
  what: 'date of a generated crate',
  version: 1,
  maxBytes: 1024,
  schema: z.object({ date: z.iso.date() }),
  remedy: 'Delete it: the next job dates the crate by its files again.',
};

/** The same names and sizes always give the same crate, however often and whenever they are uploaded. */
export async function generateCrate(
  packing: Packing,
  folder: PinnedFolder,
  details: CrateDetails,
): Promise<Crate> {
  const generator = new CrateGenerator();
  for await (const { key, size } of folder.files) generator.see(key, size);
  const crate = generator.generate({
    name: details.name ?? packing.target.name,
    description: details.description ?? `The files of ${sourceOf(packing)}`,
    license: details.license,
    datePublished: UNDATED,
  });
  const digest = createHash('sha256')
    .update(`${sourceOf(packing)}\n${writeCrate(crate)}`)
    .digest('hex');
  crate.update(crate.root.id, { datePublished: await firstDate(packing, digest, folder.isDryRun) });
  return crate;
}

/** A crate must have a date, and uploading again moves the files' dates, so the first one is remembered. */
async function firstDate(packing: Packing, digest: string, isDryRun: boolean): Promise<string> {
  const location = { bucket: packing.target.registry, key: `${CRATES_PREFIX}dates/${digest}.json` };
  const remembered = await readRecord(packing.store, location, DATE_FORMAT);
  if (remembered) return remembered.value.date;
  const date = new Date(await uploadedMs(packing)).toISOString().slice(0, UNDATED.length);
  return isDryRun
    ? date
    : (await updateRecord(packing, location, DATE_FORMAT, (first) => first ?? { date })).date;
}

/** From one page of the listing, so that it costs the same for any folder. */
async function uploadedMs(packing: Packing): Promise<number> {
  for await (const { objects } of listFolder(packing, packing.target.folder)) {
    if (objects.length > 0) return Math.max(...objects.map(({ modifiedMs }) => modifiedMs));
  }
  return 0;
}

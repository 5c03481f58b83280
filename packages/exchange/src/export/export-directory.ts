import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  BrokenFile,
  byLogicalKey,
  diskErrorCode,
  type Globs,
  type Intact,
  isFolder,
  localSource,
  Selection,
} from '@baler/registry';
import { METADATA_FILE, writeCrate } from '@baler/ro-crate';
import { type Engine, ExternalSort, messageOf, PackagingError, quote, type Scratch } from '@baler/store';
import { directoryLocation } from '../crate-editor/directory-location.ts';
import { asCrateFolder } from '../crate-editor/location.ts';
import { withCheckout } from '../crate-editor/read-crate.ts';
import { openWorkbooks } from '../crates/open-workbooks.ts';
import { type Exportable, type ExportEntry, safeStem } from './exportable.ts';
import { EXPORT_FORMATS, type ExportReport, isCrateFormat } from './formats.ts';
import { type ExportOutput, type SaveOptions, saveExportOf } from './save-export.ts';

/** Exports a local directory through the writers that packages use. It changes nothing in the directory but the output. */
export async function exportDirectory(
  engine: Engine,
  directory: string,
  output: ExportOutput,
  options: SaveOptions & Globs,
): Promise<ExportReport> {
  if (!(await isFolder(directory)))
    throw new PackagingError(
      'InvalidRequest',
      `There is no directory ${quote(directory)}. Name one on this machine.`,
    );
  if (options.withMetadata)
    throw new PackagingError(
      'InvalidRequest',
      "--with-metadata adds a revision's metadata, and a directory has none. Leave it out.",
    );
  if (typeof output === 'string' && /\.(?:tar|tgz|gz)$/i.test(output))
    throw new PackagingError(
      'InvalidRequest',
      `Baler writes no tars, so ${quote(output)} would mislead. End the name in .zip.`,
    );
  const scratch = engine.openScratch();
  try {
    return await saveExportOf(
      engine,
      await listed(resolve(directory), output, options, scratch),
      output,
      options,
    );
  } finally {
    await scratch.dispose();
  }
}

async function listed(
  top: string,
  output: ExportOutput,
  options: SaveOptions & Globs,
  scratch: Scratch,
): Promise<Exportable> {
  const name = basename(top);
  const stem = safeStem(name) || 'export';
  const selection = new Selection({ name }, options);
  // An earlier export must not end up inside the next. A workbook, though, is what the next one starts from.
  const outputs =
    typeof output === 'string' && options.format !== 'xlsx'
      ? [resolve(output), resolve(output, stem + EXPORT_FORMATS[options.format].ending)]
      : [];
  const entries = new ExternalSort<ExportEntry>(byLogicalKey, scratch);
  const totals = { entryCount: 0, bytes: 0 };
  const add = (logicalKey: string, size: number): Promise<void> => {
    totals.entryCount += 1;
    totals.bytes += size;
    return entries.add([{ logicalKey, size }]);
  };
  const madeCrate = await withCheckout(directoryLocation(top), async (checkout) => {
    const made = isCrateFormat(options.format)
      ? await openWorkbooks(asCrateFolder(checkout), false)
      : undefined;
    for await (const { path, size } of checkout.files('')) {
      const isLeftOut =
        path.endsWith('/') || outputs.includes(join(top, path)) || (made && path === METADATA_FILE);
      if (!isLeftOut && selection.see(path)) await add(path, size);
    }
    return made && Buffer.from(writeCrate(made.crate));
  });
  selection.refuseUnmatched();
  if (madeCrate) await add(METADATA_FILE, madeCrate.length);

  async function* readOne(entry: ExportEntry): AsyncGenerator<Uint8Array, Intact> {
    yield* madeCrate && entry.logicalKey === METADATA_FILE ? [madeCrate] : bytesAsListed(top, entry);
    return 'intact';
  }
  return {
    ...totals,
    name,
    stem,
    entries,
    scratch,
    uri: pathToFileURL(top).href,
    root: '',
    chosenBy: selection.description,
    readOne,
    async *readEach(some) {
      for await (const entry of some) yield { entry, bytes: readOne(entry) };
    },
  };
}

async function* bytesAsListed(top: string, { logicalKey, size }: ExportEntry): AsyncGenerator<Uint8Array> {
  let seenBytes = 0;
  try {
    for await (const block of localSource(join(top, logicalKey)).bytes()) {
      seenBytes += block.length;
      if (seenBytes > size) break;
      yield block;
    }
  } catch (cause) {
    throw diskErrorCode(cause)
      ? new BrokenFile('unreadable', logicalKey, messageOf(cause), { cause })
      : cause;
  }
  if (seenBytes !== size)
    throw new BrokenFile(
      'changed',
      logicalKey,
      'It changed during the export. Try again once nothing writes to it.',
    );
}

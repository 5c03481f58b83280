import { manifestJson } from '@baler/manifest';
import { displayObject, type Warning } from '@baler/store';
import { type HashRow, objectOf, type PackagedFile } from '../hashes/hash-row.ts';
import type { MemberList } from '../members/members.ts';
import type { Packing } from '../packing/packing.ts';
import { resolveInFolder } from '../request/source-uri.ts';
import { type FileTable, loadFileTable } from './file-table.ts';
import type { NamedFile } from './find-cells.ts';

/** What can give a folder's files their metadata. Where both name a key, the table's value is used. */
export interface Describers {
  readonly members: MemberList | undefined;
  readonly table: (FileTable & { readonly uri: string }) | undefined;
}

export async function loadFolderTable(packing: Packing): Promise<Describers['table']> {
  const field = packing.request.fileMetadata ?? packing.request.supplied?.fileMetadata;
  if (!field) return undefined;
  const table = resolveInFolder('file_metadata.uri', field.uri, packing.target.folder);
  return { ...(await loadFileTable(packing, { table, columns: field.columns })), uri: displayObject(table) };
}

/** The folder's files with their `meta`. The warnings are complete once the files have been iterated. */
export function describeFiles(
  { target }: Packing,
  { members, table }: Describers,
  files: AsyncIterable<HashRow>,
): { files: AsyncIterable<PackagedFile>; warnings(): Warning[] } {
  const uriOf = (file: HashRow): string => displayObject(objectOf(target.folder, file));
  async function* named(): AsyncGenerator<NamedFile> {
    for await (const file of files) yield { logicalKey: file.key, uri: uriOf(file) };
  }
  let surveyed: Promise<void> | undefined;
  async function* described(): AsyncGenerator<PackagedFile> {
    surveyed ??= table?.survey(named());
    await surveyed;
    for await (const file of files) {
      const uri = uriOf(file);
      const [listed, row] = [members?.descriptions?.get(uri), table?.describe(file.key, uri)];
      const meta = manifestJson(new Map([['user_meta', new Map([...(listed ?? []), ...(row ?? [])])]]));
      yield listed || row ? { ...file, meta, ...(row && table && { table: table.uri }) } : file;
    }
  }
  return {
    files: table || members?.descriptions ? { [Symbol.asyncIterator]: described } : files,
    warnings: () => table?.warnings() ?? [],
  };
}

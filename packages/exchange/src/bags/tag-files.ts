import {
  BAG_FILE,
  type BagDeclaration,
  type BagManifestKind,
  bagLines,
  bagManifestKind,
  CrateError,
  parseBagDeclaration,
} from '@baler/ro-crate';
import { AbridgedList, collect, quote, readUpTo } from '@baler/store';
import type { BagFiles } from './bag.ts';

const MAX_DECLARATION_BYTES = 4096;
const LIKE_A_MANIFEST = /^(?:tag)?manifest-[^/]+\.txt$/i;
/** Matched against bytes, so that a byte order mark counts. */
const STRICT_DECLARATION = /^BagIt-Version: \S+(?:\r\n?|\n)Tag-File-Character-Encoding: \S+(?:\r\n?|\n)?$/;

interface TagFiles<File> {
  readonly declaration: File;
  readonly manifests: readonly (BagManifestKind & { readonly name: string; readonly file: File })[];
  /** Manifests in an unknown algorithm, or with capitals in their names. */
  readonly unchecked: AbridgedList;
}

export async function findTagFiles<File>(source: BagFiles<File>): Promise<TagFiles<File>> {
  let declaration: File | undefined;
  const manifests: TagFiles<File>['manifests'][number][] = [];
  const unchecked = new AbridgedList();
  for await (const file of source.files) {
    const name = source.pathOf(file);
    if (name === BAG_FILE) declaration = file;
    if (!LIKE_A_MANIFEST.test(name)) continue;
    const kind = bagManifestKind(name);
    if (kind) manifests.push({ ...kind, name, file });
    else unchecked.add(quote(name));
  }
  if (declaration !== undefined) return { declaration, manifests, unchecked };
  throw new CrateError('unreadable', `There is no ${BAG_FILE}. Name the top of a bag.`);
}

export async function readDeclaration<File>(
  source: BagFiles<File>,
  file: File,
): Promise<BagDeclaration & { readonly isStrict: boolean }> {
  const bytes = await readUpTo(source.bytesOf(file), MAX_DECLARATION_BYTES);
  if (bytes.length > MAX_DECLARATION_BYTES)
    throw new CrateError(
      'limit',
      `${BAG_FILE} is over ${MAX_DECLARATION_BYTES} bytes. Keep only its two lines.`,
    );
  const declared = parseBagDeclaration((await collect(bagLines([bytes]))).join('\n'));
  return { ...declared, isStrict: STRICT_DECLARATION.test(bytes.toString('latin1')) };
}

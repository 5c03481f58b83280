import { compareLogicalKeys } from '@baler/manifest';
import { type AbridgedList, ExternalSort, quote, type Scratch } from '@baler/store';
import { type BagPath, byPath, type Claim } from './bag.ts';

export const NOT_ASCII = /\P{ASCII}/u;

/** A file that no manifest lists, which has no claims, or a listed path that has no file. */
interface Unpaired {
  readonly composed: string;
  readonly path: string;
  readonly claims: readonly Claim[];
}

/**
 * The claims in manifest order, with each path that names no file given to the unlisted file whose name differs only
 * in Unicode form. If there are two such files, or two such paths, none is chosen. `respelled` gets the files' names.
 */
export async function inFilesSpelling<File>(
  paths: AsyncIterable<BagPath<File>>,
  scratch: Scratch,
  respelled: AbridgedList,
): Promise<AsyncIterable<Claim>> {
  const settled = new ExternalSort<Claim>(byPath, scratch);
  const unpaired = new ExternalSort<Unpaired>((a, b) => compareLogicalKeys(a.composed, b.composed), scratch);
  for await (const { path, file, claims } of paths) {
    if ((file && claims.length > 0) || !NOT_ASCII.test(path)) await settled.add(claims);
    else await unpaired.add([{ composed: path.normalize(), path, claims }]);
  }
  for await (const alike of byComposedName(unpaired)) {
    const claims = alike.flatMap((one) => one.claims);
    const file = alike.find((one) => one.claims.length === 0);
    const isPair = alike.length === 2 && file !== undefined && claims.length > 0;
    if (isPair) respelled.add(quote(file.path));
    await settled.add(
      isPair ? claims.map((claim) => ({ ...claim, path: file.path, isRespelled: true })) : claims,
    );
  }
  return settled;
}

async function* byComposedName(sorted: AsyncIterable<Unpaired>): AsyncGenerator<Unpaired[]> {
  let alike: Unpaired[] = [];
  for await (const one of sorted) {
    if (alike[0] && alike[0].composed !== one.composed) {
      yield alike;
      alike = [];
    }
    alike.push(one);
  }
  yield alike;
}

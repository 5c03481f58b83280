import type { Folder, StoreContext } from '@baler/store';
import { pMapIterable } from 'p-map';
import {
  CRATE_CONCURRENCY,
  FOLDER_CONCURRENCY,
  foldersAtDepth,
  foldersWithCrate,
} from '../rules/find-folders.ts';
import { chooseBySource, type Rulebook } from '../rules/triggers.ts';
import { depthOf } from '../settings/prefix.ts';
import { requestDefaultsOf } from '../settings/watch.ts';
import type { Chosen } from '../sources/event-source.ts';
import { watchOver } from '../stack/stored-watches.ts';
import { lacksSentinel } from '../watches/watched-files.ts';

/** A folder, with the request fields that it would have had if its event had come. */
export interface Candidate extends Pick<Chosen, 'folder' | 'defaults' | 'implied'> {
  /** The sentinel that its watch is still waiting for. */
  readonly missing?: string | undefined;
}

export function candidatesAtDepth(
  context: StoreContext,
  { watches }: Rulebook,
  root: Folder,
  depth: number,
): AsyncIterable<Candidate> {
  const candidateOf = async (folder: Folder): Promise<Candidate> => {
    const watch = watchOver(watches, folder);
    if (watch?.depth !== depthOf(folder.prefix)) return { folder, defaults: {} };
    const missing = (await lacksSentinel(context.store, watch, folder)) ? watch.sentinel : undefined;
    return { folder, defaults: requestDefaultsOf(watch), missing };
  };
  return pMapIterable(foldersAtDepth(context, root, depth), candidateOf, { concurrency: FOLDER_CONCURRENCY });
}

export async function* candidatesWithCrate(
  context: StoreContext,
  book: Rulebook,
  root: Folder,
): AsyncGenerator<Candidate> {
  const choices = pMapIterable(
    foldersWithCrate(context, root),
    (folder) => chooseBySource(context, book, 'ro-crate', folder),
    { concurrency: CRATE_CONCURRENCY },
  );
  for await (const choice of choices) if (choice.kind === 'chosen') yield choice;
}

import type { Folder, StoreContext } from '@baler/store';
import { foldersAtDepth, foldersWithCrate } from '../rules/find-folders.ts';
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

export async function* candidatesAtDepth(
  context: StoreContext,
  { watches }: Rulebook,
  root: Folder,
  depth: number,
): AsyncGenerator<Candidate> {
  for await (const folder of foldersAtDepth(context, root, depth)) {
    const watch = watchOver(watches, folder);
    if (watch?.depth !== depthOf(folder.prefix)) yield { folder, defaults: {} };
    else {
      const missing = (await lacksSentinel(context.store, watch, folder)) ? watch.sentinel : undefined;
      yield { folder, defaults: requestDefaultsOf(watch), missing };
    }
  }
}

export async function* candidatesWithCrate(
  context: StoreContext,
  book: Rulebook,
  root: Folder,
): AsyncGenerator<Candidate> {
  for await (const found of foldersWithCrate(context, root)) {
    const choice = await chooseBySource(context, book, 'ro-crate', found);
    if (choice.kind === 'chosen') yield choice;
  }
}

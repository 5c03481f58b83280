import type { Folder, StoreContext } from '@baler/store';
import { depthOf } from '../settings/prefix.ts';
import { requestDefaultsOf } from '../settings/watch.ts';
import type { RequestDefaults } from '../sources/request-defaults.ts';
import { crateSource } from '../sources/ro-crate.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { readSources } from '../stack/stored-sources.ts';
import { activeWatches, watchOver } from '../stack/stored-watches.ts';
import { lacksSentinel } from '../watches/watched-files.ts';
import { foldersAtDepth, foldersWithCrate } from './find-folders.ts';

/** A folder, with the request fields that it would have had if its event had come. */
export interface Candidate {
  readonly folder: Folder;
  readonly defaults: RequestDefaults;
  /** The sentinel that its watch is still waiting for. */
  readonly missing?: string | undefined;
}

export async function* candidatesAtDepth(
  stack: StackParts<'config' | 'state'>,
  context: StoreContext,
  root: Folder,
  depth: number,
): AsyncGenerator<Candidate> {
  const watches = await activeWatches(stack);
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
  stack: StackParts<'config' | 'state'>,
  context: StoreContext,
  root: Folder,
): AsyncGenerator<Candidate> {
  const settings = (await readSources(stack))['ro-crate'];
  for await (const found of foldersWithCrate(context, root)) {
    const choice = await crateSource.choose(context, found, settings);
    if (choice.kind === 'chosen') yield choice;
  }
}

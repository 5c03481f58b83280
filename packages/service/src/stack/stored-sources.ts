import { describeIssues, PackagingError, type RecordFormat, readRecord, updateRecord } from '@baler/store';
import { z } from 'zod';
import { defaultRegistry } from '../sources/request-defaults.ts';
import {
  type AllSourceChanges,
  BUILT_IN_CRATE_SETTINGS,
  BUILT_IN_SETTINGS,
  CHANGES_OF_SOURCE,
  type CrateSourceSettings,
  type SourceName,
  type SourceSettings,
  storedSourceChanges,
} from '../sources/source-settings.ts';
import { bucketProblem } from './restricted-store.ts';
import type { RunningStack } from './running-stack.ts';

const SETTINGS_KEY = 'settings/sources.json';

const SETTINGS_FORMAT: RecordFormat<{ sources: AllSourceChanges }> = {
  what: 'record of source settings',
  version: 1,
  maxBytes: 1024 ** 2,
  schema: z.object({ sources: storedSourceChanges }),
  remedy: 'Delete it, then set the sources again with "baler sources".',
};

export type Sources = Readonly<{ omics: SourceSettings; 'ro-crate': CrateSourceSettings }>;

export async function readSources(stack: RunningStack): Promise<Sources> {
  const stored = await readRecord(
    stack.store,
    { bucket: stack.stateBucket, key: SETTINGS_KEY },
    SETTINGS_FORMAT,
  );
  return inEffect(stack, stored?.value.sources ?? {});
}

/** Stores only what is changed, so that every other setting goes on following the construct. */
export async function changeSource(
  stack: RunningStack,
  name: SourceName,
  changes: unknown,
): Promise<Sources> {
  const parsed = CHANGES_OF_SOURCE[name].safeParse(changes);
  const refusal = (reason: string): PackagingError =>
    new PackagingError('InvalidRequest', `The settings of ${name} were not changed. ${reason}`);
  if (!parsed.success) throw refusal(describeIssues(parsed.error));
  const registry = defaultRegistry(parsed.data.defaults ?? {});
  const problem = registry && bucketProblem(registry, stack.config.buckets, stack.stateBucket);
  if (problem) throw refusal(problem);
  return updateSource(stack, name, (stored) => ({ ...stored, ...given(parsed.data) }));
}

/** Forgets what was stored for these settings, so that they follow the construct again. */
export function resetSource(
  stack: RunningStack,
  name: SourceName,
  settings: readonly string[],
): Promise<Sources> {
  return updateSource(stack, name, (stored) =>
    Object.fromEntries(Object.entries(stored).filter(([setting]) => !settings.includes(setting))),
  );
}

async function updateSource(
  stack: RunningStack,
  name: SourceName,
  change: (stored: object) => object,
): Promise<Sources> {
  const location = { bucket: stack.stateBucket, key: SETTINGS_KEY };
  const { sources } = await updateRecord(stack, location, SETTINGS_FORMAT, (stored) => ({
    sources: { ...stored?.sources, [name]: change(stored?.sources[name] ?? {}) },
  }));
  return inEffect(stack, sources);
}

function inEffect({ config }: RunningStack, stored: AllSourceChanges): Sources {
  return {
    omics: { ...BUILT_IN_SETTINGS, ...given(config.sources.omics), ...given(stored.omics) },
    'ro-crate': {
      ...BUILT_IN_CRATE_SETTINGS,
      ...given(config.sources['ro-crate']),
      ...given(stored['ro-crate']),
    },
  };
}

function given<Fields extends object>(fields: Fields | undefined): Partial<Fields> {
  return Object.fromEntries(
    Object.entries(fields ?? {}).filter(([, value]) => value !== undefined),
  ) as Partial<Fields>;
}

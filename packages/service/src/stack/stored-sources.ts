import { describeIssues, PackagingError, type RecordFormat } from '@baler/store';
import * as z from 'zod';
import { refuseOverwrite, type Seen } from '../settings/changes.ts';
import type { StackConfig } from '../settings/stack-config.ts';
import {
  type AllSourceChanges,
  bySource,
  SOURCES,
  type SourceName,
  type Sources,
  storedSourceChanges,
} from '../sources/all-sources.ts';
import { bucketsNamed, bucketsProblem } from './named-buckets.ts';
import type { StackParts } from './running-stack.ts';

const SETTINGS_KEY = 'settings/sources.json';

const SETTINGS_FORMAT: RecordFormat<{ sources: AllSourceChanges }> = {
  what: 'record of source settings',
  version: 1,
  maxBytes: 1024 ** 2,
  schema: z.object({ sources: storedSourceChanges }),
  remedy: 'Delete it, then set the sources again with "baler sources".',
};

export async function readSources({ state, config }: StackParts<'state' | 'config'>): Promise<Sources> {
  return inEffect(config, (await state.read(SETTINGS_KEY, SETTINGS_FORMAT))?.value.sources ?? {});
}

/** Stores only what is changed, so that every other setting goes on following the construct. */
export async function changeSource(
  stack: StackParts<'state' | 'config' | 'engine'>,
  name: SourceName,
  changes: unknown,
  seen: Seen = {},
): Promise<Sources> {
  const parsed = SOURCES[name].changes.safeParse(changes);
  const refusal = (reason: string): PackagingError =>
    new PackagingError('InvalidRequest', `The settings of ${name} were not changed. ${reason}`);
  if (!parsed.success) throw refusal(describeIssues(parsed.error));
  const problem = await bucketsProblem(stack.engine.store, bucketsNamed(parsed.data.defaults));
  if (problem) throw refusal(problem);
  return updateSource(stack, name, (stored) => {
    refuseOverwrite(seen, inEffect(stack.config, { [name]: stored })[name], parsed.data);
    return { ...stored, ...given(parsed.data) };
  });
}

/** Forgets what was stored for these settings, so that they follow the construct again. */
export function resetSource(
  stack: StackParts<'state' | 'config'>,
  name: SourceName,
  settings: readonly string[],
): Promise<Sources> {
  return updateSource(stack, name, (stored) =>
    Object.fromEntries(Object.entries(stored).filter(([setting]) => !settings.includes(setting))),
  );
}

async function updateSource(
  stack: StackParts<'state' | 'config'>,
  name: SourceName,
  change: (stored: object) => object,
): Promise<Sources> {
  const { sources } = await stack.state.update(SETTINGS_KEY, SETTINGS_FORMAT, (stored) => ({
    sources: { ...stored?.sources, [name]: change(stored?.sources[name] ?? {}) },
  }));
  return inEffect(stack.config, sources);
}

function inEffect(config: StackConfig, stored: AllSourceChanges): Sources {
  return bySource(({ builtIn }, name) => ({
    ...builtIn,
    ...given(config.sources[name]),
    ...given(stored[name]),
  })) as Sources;
}

function given<Fields extends object>(fields: Fields | undefined): Partial<Fields> {
  return Object.fromEntries(
    Object.entries(fields ?? {}).filter(([, value]) => value !== undefined),
  ) as Partial<Fields>;
}

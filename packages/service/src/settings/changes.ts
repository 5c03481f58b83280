import { isDeepStrictEqual } from 'node:util';
import { FIELD_NAMES } from '@baler/pack';
import { nearestName, PackagingError, quote } from '@baler/store';
import * as z from 'zod';
import type { RequestDefaults } from '../sources/request-defaults.ts';

type Fields = Record<string, unknown>;

const record = z.record(z.string(), z.unknown());
const changesSchema = z.looseObject({ defaults: record.optional() });

/**
 * A watch or a recipe with only the given settings and request fields changed, and the `unset` ones removed. Applied to
 * what is stored at that moment, it leaves alone whatever someone else has changed meanwhile. So lists add
 * up and objects merge, and only `unset` takes anything away.
 */
export function withChanges(
  stored: { readonly defaults: RequestDefaults; readonly [setting: string]: unknown },
  changes: unknown,
  unset: readonly string[],
  settingNames: readonly string[],
): Fields {
  const known = [...settingNames, ...FIELD_NAMES];
  const unknown = unset.find((name) => !known.includes(name));
  const parsed = changesSchema.safeParse(changes);
  if (unknown !== undefined) {
    const nearest = nearestName(unknown, known);
    const hint = nearest ? `Did you mean "${nearest}"?` : `Choose from ${known.join(', ')}.`;
    throw new PackagingError('InvalidRequest', `${quote(unknown)} is nothing that can be unset. ${hint}`);
  }
  if (!parsed.success)
    throw new PackagingError('InvalidRequest', 'The changes, and their "defaults", must each be an object.');
  const kept = (old: object): Fields =>
    Object.fromEntries(Object.entries(old).filter(([name]) => !unset.includes(name)));
  return merged({ defaults: {}, ...kept({ ...stored, defaults: kept(stored.defaults) }) }, parsed.data);
}

function merged(old: Fields, given: Fields): Fields {
  const changed = Object.entries(given).filter(([, value]) => value !== undefined);
  return {
    ...old,
    ...Object.fromEntries(changed.map(([name, value]) => [name, joined(name, old[name], value)])),
  };
}

function joined(name: string, old: unknown, given: unknown): unknown {
  if (Array.isArray(old) && Array.isArray(given)) return [...new Set([...old, ...given])];
  const [before, after] = [old, given].map((value) => record.safeParse(value).data);
  if (!before || !after) return given;
  // What a key of the metadata holds is one value, whatever its shape.
  return name === 'metadata' ? { ...before, ...after } : merged(before, after);
}

/** What someone was shown of the settings that they then changed. Null stands for one that was not set. */
export type Seen = Readonly<Fields>;

/** Throws if someone else has meanwhile given one of those settings a third value, which `next` would wipe out. */
export function refuseOverwrite(seen: Seen, stored: Fields, next: Fields): void {
  for (const [name, value] of Object.entries(seen)) {
    if ([value, next[name]].some((known) => isDeepStrictEqual(known ?? null, stored[name] ?? null))) continue;
    throw new PackagingError(
      'InvalidRequest',
      `Nothing was saved, because someone else has changed "${name}" since you opened it. Reload the page to see their change.`,
    );
  }
}

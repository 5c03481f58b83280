import { FIELD_NAMES } from '@baler/pack';
import { nearestName, PackagingError, quote } from '@baler/store';
import * as z from 'zod';
import type { RequestDefaults } from '../sources/request-defaults.ts';

/** Several flags make up each of these, so one of them can be changed alone. */
const COMPOUND_FIELDS = ['crate', 'file_metadata'];

const record = z.record(z.string(), z.unknown());
const changesSchema = z.looseObject({ defaults: record.optional() });

/**
 * A watch or a recipe with only the given settings and request fields changed, and the `unset` ones removed. Applied to
 * what is stored at that moment, it leaves alone whatever someone else has changed meanwhile.
 */
export function withChanges(
  stored: { readonly defaults: RequestDefaults; readonly [setting: string]: unknown },
  changes: unknown,
  unset: readonly string[],
  settingNames: readonly string[],
): Record<string, unknown> {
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
  const merged = (old: object, given: object): Record<string, unknown> =>
    Object.fromEntries([
      ...Object.entries(old).filter(([name]) => !unset.includes(name)),
      ...Object.entries(given).filter(([, value]) => value !== undefined),
    ]);
  const before = merged(unset.includes('defaults') ? {} : stored.defaults, {});
  const defaults = merged(before, parsed.data.defaults ?? {});
  for (const field of COMPOUND_FIELDS) {
    const [old, given] = [before, defaults].map((fields) => record.safeParse(fields[field]).data);
    if (old && given) defaults[field] = { ...old, ...given };
  }
  return { ...merged(stored, parsed.data), defaults };
}

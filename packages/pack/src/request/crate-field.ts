import { type JsonValue, toPlainJson } from '@baler/manifest';
import { excerpt, nearestName, type ObjectRef, PackagingError } from '@baler/store';
import * as z from 'zod';
import { parseObjectUri } from './source-uri.ts';

export const MAX_CRATE_TEXT_CHARS = 10_000;

export interface CrateDetails {
  readonly name?: string | undefined;
  readonly description?: string | undefined;
  readonly license?: string | undefined;
}

export interface CrateOptions {
  readonly summary: boolean;
  readonly validate: 'off' | 'warn' | 'reject';
  readonly create: CrateDetails | undefined;
  /** A Describo profile, which `validate` also applies. */
  readonly profile?: ObjectRef | undefined;
}

function optional<Value>(schema: z.ZodType<Value>): z.ZodType<Value | undefined> {
  return schema.nullish().transform((value) => value ?? undefined);
}

/** A misspelt key is refused, since ignoring it could publish what "reject" was meant to stop. */
function fields<Shape extends z.ZodRawShape>(
  shape: Shape,
  example: string,
): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== 'unrecognized_keys') return `must be an object, as in ${example}.`;
      const [key = ''] = issue.keys;
      const nearest = nearestName(key, known);
      return `has no field ${excerpt(key)}. ${nearest ? `Did you mean "${nearest}"?` : `It takes ${known.join(', ')}.`}`;
    },
  });
}

const text = optional(
  z
    .string('must be text in quotes.')
    .max(MAX_CRATE_TEXT_CHARS, `must be at most ${MAX_CRATE_TEXT_CHARS} characters.`)
    .refine((value) => value.trim() !== '' && value.isWellFormed(), 'must be valid Unicode, and not blank.'),
);

const crateField = fields(
  {
    summary: optional(z.boolean('must be true or false, without quotes.')),
    validate: optional(z.enum(['off', 'warn', 'reject'], 'must be "off", "warn" or "reject".')),
    profile: text,
    contents: optional(z.enum(['folder', 'listed'], 'must be "folder" or "listed".')),
    create: optional(fields({ name: text, description: text, license: text }, '{"license": "CC-BY-4.0"}')),
  },
  '{"summary": true, "validate": "warn"}',
);

/** `listed` follows Quilt's RO-Crate profile, in which the crate chooses the files and the name. */
export type Contents = 'folder' | 'listed';

/** The options are undefined when every one is off. */
export function readCrateField(
  value: JsonValue,
  field: string,
): { options: CrateOptions | undefined; contents: Contents | undefined } {
  const parsed = crateField.safeParse(toPlainJson(value));
  if (!parsed.success) {
    const faults = parsed.error.issues.map(
      ({ path, message }) => `"${[field, ...path].join('.')}" ${message}`,
    );
    throw new PackagingError('InvalidRequest', faults.join(' '));
  }
  const { summary = false, profile, validate = profile ? 'reject' : 'off', create, contents } = parsed.data;
  if (profile && validate === 'off') {
    throw new PackagingError(
      'InvalidRequest',
      `"${field}.profile" does nothing while "${field}.validate" is "off". Remove one of them.`,
    );
  }
  const options = { summary, validate, create };
  if (profile)
    return { options: { ...options, profile: parseObjectUri(`${field}.profile`, profile) }, contents };
  return { options: summary || validate !== 'off' || create ? options : undefined, contents };
}

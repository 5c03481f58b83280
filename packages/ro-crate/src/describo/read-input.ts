import * as z from 'zod';
import type { ProfileInput } from './profile.ts';

const MAX_REGEX_CHARS = 2000;
const NUMBER_TYPES = ['any', 'int', 'long', 'float', 'double'] as const;
const SELECT_TYPES = ['Select', 'MultiSelect', 'SelectURL', 'SelectObject', 'Value'];

export function optional<Value>(shape: z.ZodType<Value>): z.ZodType<Value | undefined> {
  return shape.nullish().transform((value) => value ?? undefined);
}

export function oneOrMany<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item));
}

function lowered(value: unknown): unknown {
  return typeof value === 'string' ? value.trim().toLowerCase() : value;
}

export const word = z.string('must be text').trim().min(1, 'must not be blank');

/** Describo's own documentation writes some flags in quotes. */
export const flag = z.preprocess(
  lowered,
  z.literal([true, false, 'true', 'false'], 'must be true or false').transform((it) => String(it) === 'true'),
);

export const amount = z.preprocess(
  (value) => (typeof value === 'string' && value.trim() !== '' ? Number(value) : value),
  z.number('must be a number'),
);

const pattern = z
  .string('must be text')
  .max(MAX_REGEX_CHARS, `must have at most ${MAX_REGEX_CHARS} characters`)
  .transform((source, context) => {
    try {
      return new RegExp(source);
    } catch {
      context.addIssue({ code: 'custom', message: 'is not a JavaScript regular expression' });
      return z.NEVER;
    }
  });

const choice = z.union(
  [z.string(), z.number(), z.boolean(), z.object({ '@id': z.string() }).transform((it) => it['@id'])],
  'must be text, or an object with "@id"',
);

const FIELDS = {
  name: optional(word),
  property: optional(word),
  id: optional(word),
  type: optional(oneOrMany(word)),
  '@type': optional(oneOrMany(word)),
  required: optional(flag),
  multiple: optional(flag),
  group: optional(z.string().trim()),
  minLength: optional(amount),
  maxLength: optional(amount),
  regex: optional(pattern),
  dateFormat: optional(oneOrMany(word)),
  minValue: optional(amount),
  maxValue: optional(amount),
  numberType: optional(oneOrMany(z.preprocess(lowered, z.enum(NUMBER_TYPES)))),
  values: optional(z.array(choice)),
  options: optional(z.array(choice)),
  value: optional(oneOrMany(choice)),
};

const letters = (key: string): string => key.toLowerCase().replace(/[\s_-]/g, '');

/** Editors add keys of their own, which are ignored. A rule's key in another spelling must not be. */
export function fields<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.infer<z.ZodObject<Shape>>> {
  const spellings = new Map(Object.keys(shape).map((key) => [letters(key), key]));
  return z.preprocess((input, context) => {
    for (const key of typeof input === 'object' && input !== null ? Object.keys(input) : []) {
      const known = spellings.get(letters(key)) ?? key;
      if (known !== key)
        context.addIssue({ code: 'custom', path: [key], message: `must be spelled "${known}"` });
    }
    return input;
  }, z.object(shape));
}

/** The older format has `property`, `@type` and `options` for `name`, `type` and `values`. */
export const inputShape: z.ZodType<ProfileInput> = fields(FIELDS).transform(
  ({ property, type, '@type': olderType, values, options, value, ...rules }, context) => {
    const name = rules.name ?? property;
    const types = type ?? olderType ?? [];
    const choices = new Set([...(values ?? options ?? []), ...(value ?? [])].map(String));
    const lacks = (message: string): never => {
      context.addIssue({ code: 'custom', message });
      return z.NEVER;
    };
    if (name === undefined) return lacks('needs a "name"');
    if (types.length === 0) return lacks('needs a "type"');
    if (choices.size === 0 && types.some((it) => SELECT_TYPES.includes(it)))
      return lacks('needs its "values" or "value"');
    return { ...rules, name, types, choices };
  },
);

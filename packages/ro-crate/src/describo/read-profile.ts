import * as z from 'zod';
import { CrateError } from '../crate-error.ts';
import { readSmallJson, withShape } from '../read-shape.ts';
import { type DescriboProfile, mappingKey, type ProfileClass, type ProfileLayout } from './profile.ts';
import { amount, fields, flag, inputShape, oneOrMany, optional, word } from './read-input.ts';

export const MAX_PROFILE_BYTES = 4 * 1024 * 1024;

/** Both formats' keys. An older type with no inputs is a vocabulary, which the profile does not hold. */
const classShape = fields({
  definition: optional(
    z
      .string()
      .trim()
      .toLowerCase()
      .pipe(z.enum(['override', 'inherit'])),
  ),
  subClassOf: optional(oneOrMany(word)),
  metadata: optional(z.object({ allowAdditionalProperties: optional(flag), mapToType: optional(word) })),
  mapToType: optional(word),
  inputs: optional(z.array(inputShape)),
});

const groupShape = z.object({
  label: optional(z.string()),
  order: optional(amount),
  properties: optional(z.array(word)),
});

const layoutShape = z.object({ appliesTo: oneOrMany(word) }).catchall(groupShape);
const classesShape = optional(z.record(z.string(), classShape));

const profileShape = fields({
  metadata: optional(z.object({ name: optional(z.string()) })),
  classes: classesShape,
  items: classesShape,
  typeDefinitions: classesShape,
  mappings: optional(z.record(z.string(), word)),
  layouts: optional(z.array(layoutShape, 'must be a list of layouts, each with "appliesTo"')),
});

/** Reads a Describo profile of the current or the older format. Nothing that it names is fetched. */
export function readProfile(bytes: Uint8Array): DescriboProfile {
  const read = withShape(readSmallJson(bytes, MAX_PROFILE_BYTES), profileShape);
  if (!read.classes && !read.items) {
    throw new CrateError('invalid', 'It has neither "classes" nor "items". Check that it is the right file.');
  }
  const defined = Object.entries({ ...read.typeDefinitions, ...read.items, ...read.classes });
  const mappings = Object.entries(read.mappings ?? {});
  return {
    name: read.metadata?.name?.trim() || 'Describo profile',
    classes: new Map(defined.map(([name, shape]) => [name, toClass(shape)])),
    rootKinds: Object.keys(read.items ?? {}),
    mappings: new Map(mappings.map(([types, type]) => [mappingKey(types.split(',')), type])),
    layouts: (read.layouts ?? []).map(toLayout),
  };
}

function toClass(shape: z.infer<typeof classShape>): ProfileClass {
  return {
    parents: shape.subClassOf ?? [],
    writtenAs: shape.mapToType ?? shape.metadata?.mapToType,
    isClosed: shape.definition === 'override' || shape.metadata?.allowAdditionalProperties === false,
    inputs: shape.inputs ?? [],
  };
}

function toLayout({ appliesTo, ...groups }: z.infer<typeof layoutShape>): ProfileLayout {
  const ordered = Object.entries(groups).sort(
    ([, a], [, b]) => (a.order ?? Number.MAX_SAFE_INTEGER) - (b.order ?? Number.MAX_SAFE_INTEGER),
  );
  return {
    appliesTo,
    groups: ordered.map(([name, { label, properties = [] }]) => ({ name, label: label || name, properties })),
  };
}

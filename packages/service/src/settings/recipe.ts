import {
  asNamePart,
  fromPlainJson,
  isJsonArray,
  isJsonObject,
  type JsonObject,
  type JsonValue,
  manifestJson,
  packageNameProblem,
} from '@baler/manifest';
import { isRelativeUri } from '@baler/pack';
import {
  describeIssues,
  displayFolder,
  excerpt,
  type Folder,
  nearestName,
  PackagingError,
  quote,
} from '@baler/store';
import * as z from 'zod';
import { SOURCE_VALUES } from '../sources/all-sources.ts';
import { defaultExclusions, fieldsOf, requestDefaults, storedDefaults } from '../sources/request-defaults.ts';
import { byLength, matchPattern, overlap, partsOf, patternProblem } from './pattern.ts';
import { depthOf, folderAt, prefixUri } from './prefix.ts';

/** A doubled brace stands for itself. */
const PLACEHOLDER = /\{\{|\}\}|\{([^{}]*)\}/g;

/** A recipe as it is typed or declared. */
export const recipeSettings = z.strictObject({
  /** Names the recipe. */
  pattern: prefixUri,
  /** A template, as in `{project}/{sample}`. */
  name: z.string().optional(),
  defaults: requestDefaults.default({}),
});

/** As it is read back. Settings that a later release added are kept, and its request fields are not checked again. */
export const storedRecipeSettings = recipeSettings.extend({ defaults: storedDefaults.default({}) }).loose();

export type RecipeSettings = z.infer<typeof recipeSettings>;

/** Refuses what is wrong with the recipe itself, whatever stack it is for. */
export function parseRecipe(input: unknown): RecipeSettings {
  const parsed = recipeSettings.safeParse(input);
  if (!parsed.success) throw recipeRefused(describeIssues(parsed.error));
  const recipe = parsed.data;
  const problem = patternProblem(recipe.pattern);
  if (problem !== undefined) throw recipeRefused(problem);
  const known = [...partsOf(recipe.pattern), ...SOURCE_VALUES];
  const lookUp = (placeholder: string): string => {
    if (known.includes(placeholder)) return 'x';
    const nearest = nearestName(placeholder, known);
    const hint = nearest
      ? `Did you mean {${nearest}}?`
      : `It has ${known.map((one) => `{${one}}`).join(', ')}.`;
    throw recipeRefused(
      `It has no value for ${excerpt(`{${placeholder}}`)}. ${hint} For a brace itself, write two.`,
    );
  };
  const refuseUnfilled = (field: string, value: JsonValue): void => {
    const part = known.find((one) => manifestJson(value).includes(`{${one}}`));
    if (part === undefined) return;
    throw recipeRefused(
      `{${part}} would not be filled in "${field}". Only the name, the message, the metadata's values and the URIs of metadata take values. ` +
        'Spell it out or, in a glob, write "*" in its place.',
    );
  };
  const name = filledFields(recipe, lookUp, refuseUnfilled).get('package_name');
  const misnamed = typeof name === 'string' && packageNameProblem(name);
  if (misnamed)
    throw recipeRefused(
      `The name ${excerpt(recipe.name ?? '')} ${misnamed}. Write it as in "{project}/{sample}".`,
    );
  return recipe;
}

export function recipeRefused(reason: string): PackagingError {
  return new PackagingError('InvalidRequest', `The recipe was refused. ${reason}`);
}

/** Why the recipe cannot stand beside `others`. */
export function tieProblem(
  { pattern }: RecipeSettings,
  others: readonly RecipeSettings[],
): string | undefined {
  const rival = others.find(
    (other) => byLength(pattern, other.pattern) === 0 && overlap(pattern, other.pattern),
  );
  return (
    rival &&
    `${quote(pattern)} ties with the recipe for ${quote(rival.pattern)}: a folder can match both, and neither is longer. ` +
      'Change that recipe with "baler recipe set", or spell out more of one pattern.'
  );
}

/** The longest that matches. Its `exclude` is that of all that match, so that no recipe cancels another's. */
export function recipeFor(recipes: readonly RecipeSettings[], folder: Folder): RecipeSettings | undefined {
  const matching = recipes
    .filter(({ pattern }) => matchPattern(pattern, folder))
    .sort((a, b) => byLength(b.pattern, a.pattern));
  const exclude = [...new Set(matching.flatMap(({ defaults }) => defaultExclusions(defaults)))];
  const longest = matching.at(-1);
  return longest && exclude.length > 0 ? { ...longest, defaults: { ...longest.defaults, exclude } } : longest;
}

/** Whether its name uses a value that only a run's event has. */
export function namesByRun({ name }: RecipeSettings): boolean {
  return SOURCE_VALUES.some((value) => name?.includes(`{${value}}`));
}

/** What a job brings to a recipe. */
export interface JobValues {
  /** The values of the job's source. */
  readonly provided: ReadonlyMap<string, string>;
  /** Why a job of that source lacks one, as a sentence. */
  readonly whyLacking: string | undefined;
  /** Whether a layer above the recipe gives this field, or this key of the metadata. No value is then needed for it. */
  isGiven(field: string, key?: string): boolean;
}

/** The request fields that the recipe gives a folder that it matches. */
export function recipeFields(
  recipe: RecipeSettings,
  folder: Folder,
  { provided, whyLacking, isGiven }: JobValues,
): JsonObject {
  const values = new Map([...provided, ...(matchPattern(recipe.pattern, folder) ?? [])]);
  const isInside = depthOf(folder.prefix) > depthOf(folderAt(recipe.pattern).prefix);
  const namesFolder = !isInside || namesByRun(recipe);
  const lookUp = (placeholder: string, field: string, key?: string): string => {
    const value = values.get(placeholder);
    if (value || isGiven(field, key)) return value || placeholder;
    const cause = whyLacking ?? `Only a job of the ${placeholder.split('.')[0]} source can have it.`;
    throw new PackagingError(
      'MissingValue',
      `The recipe for ${quote(recipe.pattern)} needs {${placeholder}} for "${field}", and this job for ${quote(displayFolder(folder))} has none. ` +
        `${cause} Send a request that gives "${field}", or change the recipe and retry.`,
    );
  };
  return filledFields(namesFolder ? recipe : forSubfolder(recipe), lookUp);
}

/**
 * A name made of parts alone would be the same for a folder and for each one inside it. And a file that a relative
 * URI names lies in the folder that the parts spell. A pattern with none is a prefix, and each folder has its own file.
 */
function forSubfolder({ pattern, defaults }: RecipeSettings): RecipeSettings {
  const uris: Record<string, unknown> = {
    metadata_uri: defaults.metadata_uri,
    file_metadata: storedDefaults.safeParse(defaults.file_metadata).data?.uri,
  };
  const isRelative = (uri: unknown): boolean =>
    partsOf(pattern).length > 0 && typeof uri === 'string' && isRelativeUri(uri);
  const kept = Object.entries(defaults).filter(([field]) => !isRelative(uris[field]));
  return { pattern, defaults: Object.fromEntries(kept) };
}

/** Fills in the name, the message, the metadata's texts and the paths of files. */
function filledFields(
  { name, defaults }: RecipeSettings,
  lookUp: (placeholder: string, field: string, key?: string) => string,
  /** Hears of what is left as it is. */
  onUnfilled?: (field: string, value: JsonValue) => void,
): JsonObject {
  const asItIs = (field: string, value: JsonValue): JsonValue => {
    onUnfilled?.(field, value);
    return value;
  };
  const asUri = (value: string): string => encodeURIComponent(value);
  const fill = (field: string, value: JsonValue): JsonValue => {
    const plain = (placeholder: string): string => lookUp(placeholder, field);
    if (field === 'package_name') return filled(value, (placeholder) => asNamePart(plain(placeholder)));
    if (field === 'commit_message') return filled(value, plain);
    if (field === 'metadata_uri') return filled(value, (placeholder) => asUri(plain(placeholder)));
    if (!isJsonObject(value)) return asItIs(field, value);
    const member = (key: string, item: JsonValue): JsonValue => {
      onUnfilled?.(`${field}.${key}`, key);
      if (field === 'metadata') return filled(item, (placeholder) => lookUp(placeholder, field, key));
      return field === 'file_metadata' && key === 'uri'
        ? filled(item, (one) => asUri(plain(one)))
        : asItIs(`${field}.${key}`, item);
    };
    return new Map(Array.from(value, ([key, item]) => [key, member(key, item)]));
  };
  const fields = new Map([['package_name', fromPlainJson(name ?? null)], ...fieldsOf(defaults)]);
  return new Map(Array.from(fields, ([field, value]) => [field, fill(field, value)]));
}

function filled(value: JsonValue, textOf: (placeholder: string) => string): JsonValue {
  if (isJsonArray(value)) return value.map((item) => filled(item, textOf));
  if (isJsonObject(value)) return new Map(Array.from(value, ([key, item]) => [key, filled(item, textOf)]));
  if (typeof value !== 'string') return value;
  return value.replace(PLACEHOLDER, (whole, placeholder?: string) =>
    placeholder === undefined ? whole.slice(1) : textOf(placeholder),
  );
}

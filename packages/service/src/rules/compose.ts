import { isDeepStrictEqual } from 'node:util';
import { inferPackageName, isJsonObject, type JsonObject, manifestJson } from '@baler/manifest';
import {
  folderUri,
  likelyTarget,
  mayBeRunFolder,
  type OtherSelection,
  type PackagingRequest,
  requestFromJson,
  resolveFolder,
  type Target,
} from '@baler/pack';
import { displayFolder, type Folder, PackagingError, type StoreContext } from '@baler/store';
import { namesByRun, type RecipeSettings, recipeFields, recipeFor } from '../settings/recipe.ts';
import { isEvent, SOURCES, valuesOf } from '../sources/all-sources.ts';
import type { Chosen } from '../sources/event-source.ts';
import type { Message } from '../sources/inbound.ts';
import { type JobRules, requestUnder } from '../sources/job-rules.ts';
import { fieldsOf, requestFor } from '../sources/request-defaults.ts';
import type { Trigger } from '../sources/trigger.ts';
import { layered } from './layers.ts';
import { placesFor } from './places.ts';
import { type Rulebook, type StandingTrigger, triggersOf, whySourceSkips } from './triggers.ts';

/** What a recipe says about a package or its files. Unlike what a person sends, it does not become an edit. */
export const SUPPLIED_FIELDS = ['metadata', 'metadata_uri', 'file_metadata'];

/** A job's request before the folder's rules are applied to it. */
export interface Asked extends Pick<Chosen, 'folder' | 'implied' | 'ownFiles' | 'disclaimer'> {
  readonly trigger: Trigger;
  /** A message's fields, or a trigger's defaults. */
  readonly fields: JsonObject;
  readonly isAutomatic: boolean;
}

export interface Composed {
  /** With `rules`, all that a job's record needs to give `request` again. */
  readonly json: JsonObject;
  readonly rules: JobRules;
  readonly request: PackagingRequest;
  /** The recipe's fields for this folder. */
  readonly fromRecipe: JsonObject;
  /** Those that it takes from another trigger of the folder. */
  readonly inherited: JsonObject;
}

export function askedByEvent(chosen: Chosen, trigger: Trigger): Asked {
  return { ...chosen, trigger, fields: requestFor(chosen.folder, chosen.defaults), isAutomatic: true };
}

export async function askedByMessage(
  { store }: StoreContext,
  { json, request, isBackfill }: Omit<Message, 'kind'>,
): Promise<Asked> {
  const folder = await resolveFolder(request, store);
  return {
    folder,
    trigger: { type: 'message' },
    fields: json,
    isAutomatic: request.isAutomatic || isBackfill,
  };
}

/** Its recipe and its name go by the folder that a run would have had alone. */
export function namingFolder({ ownFiles, folder }: Asked): Folder {
  return ownFiles?.folder ?? folder;
}

/** The one place where a folder's rules meet a request. Jobs, dry runs, backfill and `recipe explain` all ask here. */
export async function compose(context: StoreContext, book: Rulebook, asked: Asked): Promise<Composed> {
  const { folder, fields, trigger, ownFiles, disclaimer, isAutomatic } = asked;
  const under = underRecipe(book.recipes, asked);
  const { recipe, fromRecipe, beneath } = under;
  const others = otherTriggers(book, asked, under);
  const inherited = await inheritedFields(context, asked, others);
  const json = layered(fields, inherited, beneath);
  const request = requestFromJson(json);

  const supplied = [...fromRecipe].filter(([field]) => SUPPLIED_FIELDS.includes(field));
  const selections = await otherSelections(context, others, request);
  const places = placesFor(book, { folder, isAutomatic, isListed: request.contents === 'listed' });
  const rules: JobRules = {
    recipe: recipe?.pattern,
    supplied:
      supplied.length > 0
        ? manifestJson(new Map([['source_prefix', folderUri(folder)], ...supplied]))
        : undefined,
    name_is_derived: (json.has('package_name') && !fields.get('package_name')) || undefined,
    other_selections: selections.length > 0 ? selections : undefined,
    places: places.length > 0 ? { folder: displayFolder(folder), all: places } : undefined,
    run_outputs: ownFiles?.listedIn,
    disclaimer: disclaimer && { code: disclaimer.code, message: disclaimer.message },
  };
  return { json, rules, request: requestUnder(json, trigger, rules), fromRecipe, inherited };
}

/** The package that the job's record will name, for a caller that may not read files. Undefined if it gets no name. */
export function packageFor(
  recipes: readonly RecipeSettings[],
  asked: Asked,
): Pick<Target, 'registry' | 'name'> | undefined {
  try {
    const { beneath } = underRecipe(recipes, asked);
    const { registry, name } = likelyTarget(requestFromJson(layered(asked.fields, beneath)));
    return { registry, name };
  } catch (error) {
    if (isMissingValue(error)) return undefined;
    throw error;
  }
}

/** Why a crate's job that `compose` refused is no failure: the run's own job has the values, and packages the crate too. */
export function whyLeftToRun(
  { sources }: Rulebook,
  { trigger, folder }: Asked,
  error: unknown,
): string | undefined {
  const isRun = mayBeRunFolder(folder) && !whySourceSkips(sources, 'omics', folder);
  if (trigger.type !== 'ro-crate' || !isRun || !isMissingValue(error)) return undefined;
  return (
    "The folder's recipe needs a value of the HealthOmics run, so only the run's own job packages it. " +
    'If that job ended before the crate landed, send the run\'s event again with "baler event".'
  );
}

function isMissingValue(error: unknown): boolean {
  return error instanceof PackagingError && error.code === 'MissingValue';
}

interface UnderRecipe extends Pick<Composed, 'fromRecipe'> {
  readonly recipe: RecipeSettings | undefined;
  /** Those of `fromRecipe` that go into the request. */
  readonly general: JsonObject;
  /** All that lies beneath the job's own fields. */
  readonly beneath: JsonObject;
}

function underRecipe(recipes: readonly RecipeSettings[], asked: Asked): UnderRecipe {
  const { fields, trigger, ownFiles, disclaimer } = asked;
  const recipe = recipeFor(recipes, namingFolder(asked));
  const isGiven = (field: string, key?: string): boolean => {
    const value = fields.get(field) ?? null;
    return key === undefined ? value !== null : isJsonObject(value) && value.has(key);
  };
  const provided = disclaimer ? new Map() : valuesOf(trigger);
  const whyLacking =
    disclaimer?.cause ?? (provided.size > 0 ? "The run's event does not give it." : undefined);
  const fromRecipe: JsonObject = recipe
    ? recipeFields(recipe, namingFolder(asked), { provided, whyLacking, isGiven })
    : new Map();
  const general = new Map([...fromRecipe].filter(([field]) => !SUPPLIED_FIELDS.includes(field)));
  const implied = { ...asked.implied, package_name: ownFiles && inferPackageName(ownFiles.folder.prefix) };
  return { recipe, fromRecipe, general, beneath: layered(general, fieldsOf(implied)) };
}

interface OtherTrigger extends StandingTrigger {
  /** The request that it would make. */
  readonly other: PackagingRequest;
  readonly isBinding: boolean;
}

/**
 * A message that names no registry stands in for any of the folder's triggers, whichever registry those write to.
 * Where the recipe names packages by their run, a message has to give the name, and any name may be the run's.
 */
function otherTriggers(
  book: Rulebook,
  { folder, fields, trigger, isAutomatic }: Asked,
  { recipe, general, beneath }: UnderRecipe,
): OtherTrigger[] {
  const own = likelyTarget(requestFromJson(layered(fields, beneath)));
  const fitsAnyName = !fields.get('package_name') || (recipe !== undefined && namesByRun(recipe));
  const fitsAnyRegistry = !isEvent(trigger) && !fields.get('registry');
  return triggersOf(book, folder).flatMap((standing) => {
    const other = requestFromJson(layered(requestFor(folder, standing.defaults), general));
    const { registry, name } = likelyTarget(other);
    const isSamePackage =
      (fitsAnyRegistry || registry === own.registry) && (fitsAnyName || name === own.name);
    if (isEvent(trigger) && !isSamePackage) return [];
    return { ...standing, other, isBinding: isAutomatic && isSamePackage };
  });
}

/** A trigger that follows the folder's crate leaves out all that the crate does not list. */
async function inheritedFields(
  context: StoreContext,
  { folder, ownFiles }: Asked,
  others: readonly OtherTrigger[],
): Promise<JsonObject> {
  const isListed =
    !ownFiles && others.some(({ other, isBinding }) => isBinding && other.contents === 'listed');
  const follows = isListed && (await SOURCES['ro-crate'].recognises(context, folder));
  return fieldsOf(follows ? { crate: { contents: 'listed' } } : {});
}

/**
 * What the folder's triggers leave out beyond the request itself. A source's `exclude` counts wherever the source is set to look, since a secret
 * can land before the crate or the event that would show the folder to be of its kind. Its `include` would empty
 * other folders' packages, so that waits until it does show.
 */
async function otherSelections(
  context: StoreContext,
  others: readonly OtherTrigger[],
  request: PackagingRequest,
): Promise<OtherSelection[]> {
  const selections: OtherSelection[] = [];
  for (const { by, other, offLimits, subfolder, recognises, isBinding } of others) {
    const narrows = other.include.length > 0 && !isDeepStrictEqual(other.include, request.include);
    const include = narrows && (await recognises(context)) ? other.include : [];
    const exclude = [...other.exclude, ...within(subfolder, other.exclude)].filter(
      (glob) => !request.exclude.includes(glob),
    );
    if (include.length + exclude.length + offLimits.length > 0)
      selections.push({ by, include, exclude, offLimits, isBinding });
  }
  return selections;
}

/** The globs that start from a folder's top, as they read once that folder is a subfolder. */
function within(subfolder: string | undefined, globs: readonly string[]): string[] {
  const anchored = subfolder === undefined ? [] : globs.filter((glob) => glob.slice(0, -1).includes('/'));
  return anchored.map((glob) => subfolder + glob.replace(/^\.?\//, ''));
}

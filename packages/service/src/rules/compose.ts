import { isDeepStrictEqual } from 'node:util';
import { inferPackageName, isJsonObject, type JsonObject, manifestJson } from '@baler/manifest';
import {
  folderUri,
  likelyTarget,
  type OtherSelection,
  type PackagingRequest,
  requestFromJson,
  resolveFolder,
} from '@baler/pack';
import type { Folder, StoreContext } from '@baler/store';
import { recipeFields, recipeFor } from '../settings/recipe.ts';
import { isEvent, valuesOf } from '../sources/all-sources.ts';
import type { Chosen } from '../sources/event-source.ts';
import type { Message } from '../sources/inbound.ts';
import { type JobRules, requestUnder } from '../sources/job-rules.ts';
import { fieldsOf, requestJson } from '../sources/request-defaults.ts';
import type { Trigger } from '../sources/trigger.ts';
import { layered } from './layers.ts';
import { type Rulebook, triggersOf } from './triggers.ts';

/** What a recipe says about a package or its files. Unlike what a person sends, it does not become an edit. */
const SUPPLIED_FIELDS = ['metadata', 'metadata_uri', 'file_metadata'];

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
}

export function askedByEvent(chosen: Chosen, trigger: Trigger): Asked {
  return { ...chosen, trigger, fields: requestJson(chosen.folder, chosen.defaults), isAutomatic: true };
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
  const { folder, fields, trigger, ownFiles, disclaimer } = asked;
  const recipe = recipeFor(book.recipes, namingFolder(asked));
  const isGiven = (field: string, key?: string): boolean => {
    const value = fields.get(field) ?? null;
    return key === undefined ? value !== null : isJsonObject(value) && value.has(key);
  };
  const provided = disclaimer ? new Map() : valuesOf(trigger);
  const fromRecipe = recipe ? recipeFields(recipe, namingFolder(asked), provided, isGiven) : new Map();
  const supplied = [...fromRecipe].filter(([field]) => SUPPLIED_FIELDS.includes(field));
  const general = new Map([...fromRecipe].filter(([field]) => !SUPPLIED_FIELDS.includes(field)));
  const implied = { ...asked.implied, package_name: ownFiles && inferPackageName(ownFiles.folder.prefix) };
  const json = layered(fields, general, fieldsOf(implied));

  const selections = await otherSelections(context, book, asked, requestFromJson(json), general);
  const rules: JobRules = {
    recipe: recipe?.pattern,
    supplied:
      supplied.length > 0
        ? manifestJson(new Map([['source_prefix', folderUri(folder)], ...supplied]))
        : undefined,
    name_is_derived: (json.has('package_name') && !isGiven('package_name')) || undefined,
    other_selections: selections.length > 0 ? selections : undefined,
    run_outputs: ownFiles?.listedIn,
    disclaimer,
  };
  return { json, rules, request: requestUnder(json, trigger, rules), fromRecipe };
}

/**
 * What the folder's triggers leave out beyond the request itself. A source's `exclude` counts wherever the source is set to look, since a secret
 * can land before the crate or the event that would show the folder to be of its kind. Its `include` would empty
 * other folders' packages, so that waits until it does show.
 */
async function otherSelections(
  context: StoreContext,
  book: Rulebook,
  { folder, fields, trigger, isAutomatic }: Asked,
  request: PackagingRequest,
  fromRecipe: JsonObject,
): Promise<OtherSelection[]> {
  const selections: OtherSelection[] = [];
  const own = likelyTarget(request);
  for (const { by, defaults, offLimits, subfolder, recognises } of triggersOf(book, folder)) {
    const other = requestFromJson(layered(requestJson(folder, defaults), fromRecipe));
    const { registry, name } = likelyTarget(other);
    const isSamePackage = registry === own.registry && (!fields.get('package_name') || name === own.name);
    if (isEvent(trigger) && !isSamePackage) continue;
    const narrows = other.include.length > 0 && !isDeepStrictEqual(other.include, request.include);
    const include = narrows && (await recognises(context)) ? other.include : [];
    const exclude = [...other.exclude, ...within(subfolder, other.exclude)].filter(
      (glob) => !request.exclude.includes(glob),
    );
    if (include.length + exclude.length + offLimits.length > 0)
      selections.push({ by, include, exclude, offLimits, isBinding: isAutomatic && isSamePackage });
  }
  return selections;
}

/** The globs that start from a folder's top, as they read once that folder is a subfolder. */
function within(subfolder: string | undefined, globs: readonly string[]): string[] {
  const anchored = subfolder === undefined ? [] : globs.filter((glob) => glob.slice(0, -1).includes('/'));
  return anchored.map((glob) => subfolder + glob.replace(/^\.?\//, ''));
}

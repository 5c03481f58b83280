import { AbridgedList, PackagingError, quote, type RecordFormat, randomToken } from '@baler/store';
import * as z from 'zod';
import { refuseOverwrite, type Seen, withChanges } from '../settings/changes.ts';
import { prefixUri } from '../settings/prefix.ts';
import {
  parseRecipe,
  type RecipeSettings,
  recipeRefused,
  storedRecipeSettings,
  tieProblem,
} from '../settings/recipe.ts';
import { bucketsNamed, bucketsProblem } from './named-buckets.ts';
import type { StackParts } from './running-stack.ts';

const RECIPES_KEY = 'settings/recipes.json';
const MAX_RECIPES = 1000;

/** The id tells an addition whose answer was lost from someone else's. */
type StoredRecipe = RecipeSettings & { readonly id: string };

const RECIPES_FORMAT: RecordFormat<{ recipes: StoredRecipe[] }> = {
  what: 'record of recipes',
  version: 1,
  maxBytes: 4 * 1024 ** 2,
  schema: z.object({
    recipes: z.array<z.ZodType<StoredRecipe>>(storedRecipeSettings.extend({ id: z.string() })),
  }),
  remedy: 'Delete it, then add the recipes again with "baler recipe add".',
};

type Parts = StackParts<'state' | 'config' | 'engine' | 'clock'>;

export interface Recipe extends RecipeSettings {
  /** In the construct. Only a deployment changes it. */
  readonly declared: boolean;
  /** Why an added recipe does nothing: a later deployment declared one that it ties with. */
  readonly inactive?: string | undefined;
}

export async function listRecipes(stack: StackParts<'state' | 'config'>): Promise<Recipe[]> {
  const stored = await stack.state.read(RECIPES_KEY, RECIPES_FORMAT);
  const declared = stack.config.recipes ?? [];
  return [
    ...declared.map((recipe) => ({ ...recipe, declared: true })),
    ...(stored?.value.recipes ?? []).map((recipe) => shown(recipe, declared)),
  ];
}

export async function activeRecipes(stack: StackParts<'state' | 'config'>): Promise<Recipe[]> {
  return (await listRecipes(stack)).filter(({ inactive }) => inactive === undefined);
}

/** Throws a PackagingError, with the reason, for a bad recipe or one that ties with another. */
export async function addRecipe(stack: Parts, settings: unknown): Promise<Recipe> {
  const added = { ...(await withBucketsChecked(stack, parseRecipe(settings))), id: randomToken(stack.clock) };
  await stack.state.update(RECIPES_KEY, RECIPES_FORMAT, (stored) => {
    const others = (stored?.recipes ?? []).filter(({ id }) => id !== added.id);
    const problem = tieProblem(added, [...(stack.config.recipes ?? []), ...others]);
    if (problem !== undefined) throw recipeRefused(problem);
    if (others.length >= MAX_RECIPES)
      throw recipeRefused(
        `A stack holds ${MAX_RECIPES} recipes. Replace several with one that has a {part}.`,
      );
    return { recipes: [...others, added] };
  });
  return shown(added, []);
}

/** Changes only what is given or named in `unset`. */
export async function changeRecipe(
  stack: Parts,
  pattern: string,
  changes: unknown,
  unset: readonly string[] = [],
  seen: Seen = {},
): Promise<Recipe> {
  const changed = (old: StoredRecipe): StoredRecipe => {
    const settings = withChanges({ name: old.name, defaults: old.defaults }, changes, unset, [
      'name',
      'defaults',
    ]);
    const next = parseRecipe({ ...settings, pattern: old.pattern });
    refuseOverwrite(seen, old, next);
    return { ...old, name: undefined, ...next };
  };
  const before = await stack.state.read(RECIPES_KEY, RECIPES_FORMAT);
  await withBucketsChecked(stack, changed(addedRecipe(stack, before?.value.recipes ?? [], pattern)));
  const { recipes } = await stack.state.update(RECIPES_KEY, RECIPES_FORMAT, (stored) => {
    const all = stored?.recipes ?? [];
    const old = addedRecipe(stack, all, pattern);
    return { recipes: all.map((recipe) => (recipe === old ? changed(old) : recipe)) };
  });
  return shown(addedRecipe(stack, recipes, pattern), stack.config.recipes ?? []);
}

/** Its packages stay, under the names that it gave them. */
export async function removeRecipe(stack: Parts, pattern: string): Promise<Recipe> {
  const before = await stack.state.read(RECIPES_KEY, RECIPES_FORMAT);
  const removed = addedRecipe(stack, before?.value.recipes ?? [], pattern);
  await stack.state.update(RECIPES_KEY, RECIPES_FORMAT, (stored) => ({
    recipes: (stored?.recipes ?? []).filter(({ id }) => id !== removed.id),
  }));
  return shown(removed, []);
}

function shown({ id: _id, ...recipe }: StoredRecipe, declared: readonly RecipeSettings[]): Recipe {
  return { ...recipe, declared: false, inactive: tieProblem(recipe, declared) };
}

async function withBucketsChecked({ engine }: Parts, recipe: RecipeSettings): Promise<RecipeSettings> {
  const problem = await bucketsProblem(engine.store, bucketsNamed(recipe.defaults, recipe.pattern));
  if (problem !== undefined) throw recipeRefused(problem);
  return recipe;
}

function addedRecipe({ config }: Parts, added: readonly StoredRecipe[], text: string): StoredRecipe {
  const pattern = prefixUri.safeParse(text).data ?? text;
  const found = added.find((recipe) => recipe.pattern === pattern);
  if (found) return found;
  const all = [...(config.recipes ?? []), ...added].map((recipe) => recipe.pattern);
  const hint =
    all.length > 0 ? `The recipes are for ${AbridgedList.of(all.map(quote))}.` : 'The stack has none.';
  throw new PackagingError(
    'InvalidRequest',
    all.includes(pattern)
      ? `The recipe for ${quote(pattern)} is declared in the construct. Change it there, and redeploy.`
      : `There is no recipe for ${quote(pattern)}. ${hint}`,
  );
}

import {
  addRecipe,
  changeRecipe,
  explainFolder,
  listRecipes,
  type Recipe,
  removeRecipe,
  type TriggerExplanation,
} from '@baler/service';
import { quote } from '@baler/store';
import { asWrongCall, type Invocation, type Verdict } from '../command.ts';
import type { RequestFlags } from '../pack/request-flags.ts';
import { openStack } from './open-stack.ts';
import { defaultsOf, refuseNoChange } from './setting-flags.ts';
import type { StackFlags, UnsetFlags } from './stack-flags.ts';

export type RecipeFlags = StackFlags & RequestFlags & UnsetFlags;

export async function runRecipeAdd(
  pattern: string,
  { name, ...flags }: RecipeFlags,
  { output }: Invocation,
): Promise<Verdict> {
  const settings = { pattern, name, defaults: await defaultsOf(flags) };
  const recipe = await addRecipe(await openStack(flags, output), settings).catch(asWrongCall);
  await output.result(recipe, [
    ...describeRecipe(recipe),
    'To try it on a folder, use "baler recipe explain".',
  ]);
  return 'ok';
}

export async function runRecipeSet(
  pattern: string,
  { name, ...flags }: RecipeFlags,
  { output }: Invocation,
): Promise<Verdict> {
  const changes = refuseNoChange({ name, defaults: await defaultsOf(flags) }, flags);
  const recipe = await changeRecipe(await openStack(flags, output), pattern, changes, flags.unset).catch(
    asWrongCall,
  );
  await output.result(recipe, describeRecipe(recipe));
  return 'ok';
}

export async function runRecipeList(flags: StackFlags, { output }: Invocation): Promise<Verdict> {
  const recipes = await listRecipes(await openStack(flags, output));
  const lines = recipes.flatMap(describeRecipe);
  await output.result(
    recipes,
    lines.length > 0 ? lines : ['There are no recipes. "baler recipe add" makes one.'],
  );
  return 'ok';
}

export async function runRecipeRemove(
  pattern: string,
  flags: StackFlags,
  { output }: Invocation,
): Promise<Verdict> {
  const recipe = await removeRecipe(await openStack(flags, output), pattern).catch(asWrongCall);
  await output.result(recipe, [`Removed the recipe for ${recipe.pattern}. Its packages stay.`]);
  return 'ok';
}

export async function runRecipeExplain(
  folder: string,
  flags: StackFlags,
  { output }: Invocation,
): Promise<Verdict> {
  const explained = await explainFolder(await openStack(flags, output), folder).catch(asWrongCall);
  await output.result(explained, [
    `${explained.folder} has ${explained.recipe ? `the recipe for ${explained.recipe}` : 'no recipe'}.`,
    ...explained.triggers.flatMap(describeTrigger),
  ]);
  return 'ok';
}

function describeRecipe({ pattern, name, defaults, declared, inactive }: Recipe): string[] {
  return [
    `${pattern}${declared ? ' (declared in the construct)' : ''}`,
    name === undefined ? '  leaves names to be inferred' : `  names packages ${name}`,
    ...(Object.keys(defaults).length > 0 ? [`  with ${JSON.stringify(defaults)}`] : []),
    ...(inactive === undefined ? [] : [`  inactive: ${inactive}`]),
  ];
}

function describeTrigger(explained: TriggerExplanation): string[] {
  const {
    trigger,
    ignored,
    error,
    name,
    registry,
    request = {},
    origins = {},
    other_triggers = [],
  } = explained;
  const outcome =
    ignored ?? (error ? `Fails with ${error.code}. ${error.message}` : `${name} in s3://${registry}`);
  const globs = (what: string, list: readonly string[]): string[] =>
    list.length > 0 ? [`${what}${list.map(quote).join(', ')}`] : [];
  return [
    '',
    `${trigger}: ${outcome}`,
    ...Object.entries(origins).map(
      ([field, from]) => `  ${field} = ${JSON.stringify(request[field])}  (${from.join(' and ')})`,
    ),
    ...other_triggers.map(({ by, include, exclude, binds }) => {
      const what = [...globs('', exclude), ...globs('all but ', include)].join(' and ');
      return `  ${binds ? 'leaves out' : 'warns if it packages'} ${what}  (${by})`;
    }),
  ];
}

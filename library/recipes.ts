import type { Explanation } from '@baler/service';
import type { ChangeOptions, FolderFields } from './manage-stack.ts';
import { onStack, requestJson, type StackOptions } from './on-stack.ts';

export interface RecipeSettings {
  /** As in `s3://raw/{project}/{sample}/`. It names the recipe. */
  readonly pattern: string;
  /** As in `{project}/{sample}`. */
  readonly name?: string | undefined;
  readonly defaults?: FolderFields | undefined;
}

export interface Recipe extends RecipeSettings {
  /** In the construct, so that only a deployment changes it. */
  readonly declared: boolean;
  /** Why it does nothing. */
  readonly inactive?: string | undefined;
}

export function recipes(options: StackOptions = {}): Promise<Recipe[]> {
  return onStack(options, (stack, code) => code.listRecipes(stack));
}

export function addRecipe(settings: RecipeSettings, options: StackOptions = {}): Promise<Recipe> {
  return onStack(options, (stack, code) =>
    code.addRecipe(stack, code.toPlainSettings(requestJson(settings))),
  );
}

/** Changes the name and the request fields that are given, and leaves the others. */
export function setRecipe(
  pattern: string,
  changes: Omit<RecipeSettings, 'pattern'>,
  options: ChangeOptions = {},
): Promise<Recipe> {
  return onStack(options, (stack, code) =>
    code.changeRecipe(stack, pattern, code.toPlainSettings(requestJson(changes)), options.unset),
  );
}

/** Its packages stay. */
export function removeRecipe(pattern: string, options: StackOptions = {}): Promise<Recipe> {
  return onStack(options, (stack, code) => code.removeRecipe(stack, pattern));
}

/** What each trigger would make of a folder, and where each field comes from. */
export function explainRecipe(folder: string, options: StackOptions = {}): Promise<Explanation> {
  return onStack(options, (stack, code) => code.explainFolder(stack, folder));
}

import type { Command } from 'commander';
import { defineCommand } from '../command.ts';
import { addFolderOptions } from '../pack/request-flags.ts';
import type { RecipeFlags } from '../stack/run-recipe.ts';
import { addStackOption, addUnsetOption, type StackFlags } from '../stack/stack-flags.ts';

const PATTERN = "'s3://raw/{project}/{sample}/'";
const ADD_EXAMPLE = `baler recipe add ${PATTERN} --name '{project}/{sample}' --metadata '{"sample": "{sample}"}'`;

const load = (): Promise<typeof import('../stack/run-recipe.ts')> => import('../stack/run-recipe.ts');

export function register(program: Command): void {
  const recipe = program
    .command('recipe')
    .description('Say what the folders of a pattern become, whoever notices them')
    .addHelpText('after', `\nExamples:\n  ${ADD_EXAMPLE}\n  baler recipe explain s3://raw/LIVER/S1/`);
  const add = defineCommand<RecipeFlags>(recipe, {
    usage: 'add <pattern>',
    summary: 'Give the folders of a pattern a name and request fields',
    examples: [
      ADD_EXAMPLE,
      "baler recipe add s3://raw/omics/ --name 'runs/{omics.run_name}' --exclude nextflow.config",
    ],
    run: async ([pattern = ''], flags, invocation) => (await load()).runRecipeAdd(pattern, flags, invocation),
  });
  addRecipeOptions(add);
  const set = defineCommand<RecipeFlags>(recipe, {
    usage: 'set <pattern>',
    summary: 'Change the settings of a recipe that are given, and leave the others',
    examples: [`baler recipe set ${PATTERN} --registry lab-packages --unset commit_message`],
    run: async ([pattern = ''], flags, invocation) => (await load()).runRecipeSet(pattern, flags, invocation),
  });
  addUnsetOption(addRecipeOptions(set));
  const others = [
    defineCommand<StackFlags>(recipe, {
      usage: 'ls',
      summary: 'List the recipes',
      examples: ['baler recipe ls'],
      run: async (_args, flags, invocation) => (await load()).runRecipeList(flags, invocation),
    }),
    defineCommand<StackFlags>(recipe, {
      usage: 'rm <pattern>',
      summary: 'Remove a recipe, and keep its packages',
      examples: [`baler recipe rm ${PATTERN}`],
      run: async ([pattern = ''], flags, invocation) =>
        (await load()).runRecipeRemove(pattern, flags, invocation),
    }),
    defineCommand<StackFlags>(recipe, {
      usage: 'explain <folder>',
      summary: 'Show what each trigger would make of a folder, and where each field comes from',
      examples: ['baler recipe explain s3://raw/LIVER/S1/'],
      run: async ([folder = ''], flags, invocation) =>
        (await load()).runRecipeExplain(folder, flags, invocation),
    }),
  ];
  for (const command of others) addStackOption(command);
}

function addRecipeOptions(command: Command): Command {
  command.option(
    '--name <template>',
    'package name, as in {project}/{sample} (default: inferred from the folder)',
  );
  return addStackOption(addFolderOptions(command));
}

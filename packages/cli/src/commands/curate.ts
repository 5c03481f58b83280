import { CITATION_FORMATS } from '@baler/exchange/citation-formats';
import { type Command, Option } from 'commander';
import { defineCommand, repeatable } from '../command.ts';
import type { CiteFlags } from '../curate/run-cite.ts';
import type { RemoveFlags } from '../curate/run-remove.ts';
import type { TagFlags } from '../curate/run-tag.ts';
import { addRegistryOption, type RegistryFlags } from '../inspect/package-flags.ts';

const TAG_EXAMPLE = 'baler tag add rnaseq/r1@6f4b75 paper-2026 --registry lab-curated --hold';

const loadTags = (): Promise<typeof import('../curate/run-tag.ts')> => import('../curate/run-tag.ts');

export function register(program: Command): void {
  registerTags(
    program
      .command('tag')
      .description('Name a revision, and protect it')
      .addHelpText('after', `\nExamples:\n  ${TAG_EXAMPLE}`),
  );

  const cite = defineCommand<CiteFlags>(program, {
    usage: 'cite <package>',
    summary: 'Write a citation of exactly one revision',
    examples: [
      'baler cite rnaseq/r1:paper-2026 --registry lab-curated --format bibtex',
      "baler cite rnaseq/r1 --registry lab-curated --format datacite --publisher 'Core Facility' -o datacite.xml",
    ],
    run: async ([pkg = ''], flags, invocation) =>
      (await import('../curate/run-cite.ts')).runCite(pkg, flags, invocation),
  });
  addRegistryOption(cite)
    .addOption(new Option('--format <format>', 'what to write').choices(CITATION_FORMATS).default('text'))
    .option('-o, --output <file>', 'write it to this file, replacing any that is there')
    .optionsGroup("For what the package's crate does not say:")
    .option('--creator <name>', 'an author, as "Family, Given" or one name; may be repeated', repeatable)
    .option('--title <text>', 'the title')
    .option('--publisher <name>', 'who holds or publishes the data')
    .option('--license <url|id>', 'the licence')
    .option('--doi <doi>', 'a DOI that has been registered or reserved for it');

  const remove = defineCommand<RemoveFlags>(program, {
    usage: 'rm <package>',
    summary: 'Remove a package or one revision, and never its data',
    examples: [
      'baler rm runs/typo --registry lab-data',
      'baler rm runs/r1@6f4b75 --registry lab-data --purge --yes',
    ],
    run: async ([pkg = ''], flags, invocation) =>
      (await import('../curate/run-remove.ts')).runRemove(pkg, flags, invocation),
  });
  addRegistryOption(remove)
    .option('-y, --yes', 'do not ask')
    .option('--purge', 'also erase, for good, the manifests that nothing else names');
}

function registerTags(tag: Command): void {
  const add = defineCommand<TagFlags>(tag, {
    usage: 'add <package> <tag>',
    summary: 'Give a revision a name that URIs accept, and keep it from being removed or repointed',
    examples: [TAG_EXAMPLE],
    run: async ([pkg = '', name = ''], flags, invocation) =>
      (await loadTags()).runTagAdd(pkg, name, flags, invocation),
  })
    .option('--hold', 'put S3 legal holds on its manifest and files; Baler cannot lift them')
    .option('--force', 'move the tag from another revision');
  const list = defineCommand<RegistryFlags>(tag, {
    usage: 'ls <package>',
    summary: "List a package's tags",
    examples: ['baler tag ls rnaseq/r1 --registry lab-curated'],
    run: async ([pkg = ''], flags, invocation) => (await loadTags()).runTagList(pkg, flags, invocation),
  });
  const remove = defineCommand<RegistryFlags>(tag, {
    usage: 'rm <package> <tag>',
    summary: 'Remove a tag, and leave any holds',
    examples: ['baler tag rm rnaseq/r1 draft --registry lab-curated'],
    run: async ([pkg = '', name = ''], flags, invocation) =>
      (await loadTags()).runTagRemove(pkg, name, flags, invocation),
  });
  for (const command of [add, list, remove]) addRegistryOption(command);
}

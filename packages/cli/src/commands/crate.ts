import { type Command, InvalidArgumentError, Option } from 'commander';
import { type CommandSpec, defineCommand, repeatable } from '../command.ts';
import type {
  AddFlags,
  InitFlags,
  ListFlags,
  PreviewFlags,
  RevisionFlags,
  ScanFlags,
  SetFlags,
  ValidateFlags,
} from '../crate/flags.ts';
import { addRegistryOption, type RegistryFlags } from '../inspect/package-flags.ts';

const PACKAGE = "'quilt+s3://lab-data#package=runs/r1'";
const PROPERTY_HELP =
  '\nA property is name=text, name@=id for a link, or name:=json. Repeat a name for a list.';
const EXCLUDE_HELP = 'leave out the files that match; may be repeated';
const KIND_HELP = `
Kinds, and what each is given:
  file, dataset, workflow  a path from the crate's folder, or a URL; for files also a glob, in quotes
  person                   a name
  test-suite               a name
  test-instance            the service's URL, with --suite, --service and --resource
  test-definition          a path, with --suite and --engine-version
  any type, as in Place    an id: a URL, or text that becomes "#text"`;

export function register(program: Command): void {
  const crate = program
    .command('crate')
    .description('Read, check and edit an RO-Crate')
    .addHelpText(
      'after',
      '\n<where> is a directory, a metadata file, an s3:// folder or a package. A .zip or .eln can be read.' +
        '\n\nExamples:\n  baler crate show s3://lab-data/runs/r1',
    );
  for (const define of [defineReading, defineInit, defineAdd, defineChanges]) define(crate);
  for (const command of crate.commands) addRegistryOption(command);
}

function defineWriting<Flags>(crate: Command, spec: CommandSpec<Flags>): Command {
  return defineCommand(crate, spec)
    .option('-m, --message <text>', "in a package: the new revision's message (default: the last one's)")
    .option(
      '--workflow <id>',
      'in a package: a workflow of the registry; "" for none (default: the last one\'s)',
    );
}

/** Were the last to win, a crate would be called valid by a profile that was never checked. */
function oneProfile(profile: string, earlier: string | undefined): string {
  if (earlier === undefined) return profile;
  throw new InvalidArgumentError('Give --profile once, and run the command again for another profile.');
}

function defineReading(crate: Command): void {
  defineCommand<RegistryFlags>(crate, {
    usage: 'show <where>',
    summary: 'Say what a crate describes',
    examples: ['baler crate show results', `baler crate show ${PACKAGE} --json`],
    run: async (...call) => (await import('../crate/run-read.ts')).runShow(...call),
  });
  defineCommand<ListFlags>(crate, {
    usage: 'ls <where>',
    summary: "List a crate's entities, with their types and names",
    examples: ['baler crate ls results --type Person'],
    run: async (...call) => (await import('../crate/run-entities.ts')).runList(...call),
  }).option('--type <type>', 'only those of this type; may be repeated', repeatable);
  defineCommand<RegistryFlags>(crate, {
    usage: 'get <where> <id>',
    summary: 'Print one entity; the root is "./"',
    examples: ['baler crate get results qc/report.html --json'],
    run: async (...call) => (await import('../crate/run-entities.ts')).runGet(...call),
  });
  defineCommand<ValidateFlags>(crate, {
    usage: 'validate <where>',
    ownsProfile: true,
    summary: 'Check a crate against RO-Crate, its profiles and its files',
    examples: [
      'baler crate validate s3://lab-data/runs/r1',
      'baler crate validate . --profile workflow-run-crate',
    ],
    run: async (...call) => (await import('../crate/run-read.ts')).runValidate(...call),
  })
    .option(
      '--profile <name|file>',
      'the profile to check, or a Describo profile to add (default: those that the crate declares)',
      oneProfile,
    )
    .option('--metadata-only', 'do not look for the files');
  defineWriting<PreviewFlags>(crate, {
    usage: 'preview <where>',
    ownsProfile: true,
    summary: 'Write ro-crate-preview.html, a page that describes the crate',
    examples: ['baler crate preview results', `baler crate preview ${PACKAGE} -o r1.html`],
    run: async (...call) => (await import('../crate/run-read.ts')).runPreview(...call),
  })
    .option('-o, --output <file>', "write the page to this local file, and leave the crate's place alone")
    .option('--profile <file>', 'a Describo profile whose layouts group and order the page');
}

function defineInit(crate: Command): void {
  defineWriting<InitFlags>(crate, {
    usage: 'init <where>',
    summary: 'Create a crate that describes the files that are there',
    examples: ["baler crate init results --name 'Run 1' --description 'Liver RNA-seq' --license CC-BY-4.0"],
    run: async (...call) => (await import('../crate/run-edit.ts')).runInit(...call),
  })
    .option('--exclude <glob>', EXCLUDE_HELP, repeatable)
    .option('--name <text>', "the crate's name")
    .option('--description <text>', 'what it holds')
    .option('--license <url|id>', 'its licence')
    .option('--date <iso-date>', 'when it is published (default: today, in UTC)')
    .addOption(
      new Option('--crate-version <version>', 'of RO-Crate; the first is the default').choices([
        '1.2',
        '1.1',
        '1.3',
      ]),
    );
  defineWriting<ScanFlags>(crate, {
    usage: 'rescan <where>',
    summary: 'Describe the files that a crate or its workbook does not list yet',
    examples: ["baler crate rescan results --exclude '*.tmp'"],
    run: async (...call) => (await import('../crate/run-edit.ts')).runRescan(...call),
  }).option('--exclude <glob>', EXCLUDE_HELP, repeatable);
}

function defineAdd(crate: Command): void {
  defineWriting<AddFlags>(crate, {
    usage: 'add <where> <kind> <what> [property...]',
    summary: 'Describe a file, folder, workflow, person, test or any other entity',
    examples: [
      "baler crate add results file qc/report.html description='Read quality'",
      'baler crate add . workflow main.nf --language-version 25.04',
      "baler crate add s3://lab-data/runs/r1 IndividualProduct sequencer-2 name='Sequencer 2'",
    ],
    run: async (...call) => (await import('../crate/run-edit.ts')).runAdd(...call),
  })
    .option('--id <id>', 'person, test-suite, test-instance: the id, such as an ORCID')
    .option('--role <property>', 'person: how the root links to them; "" for not at all (default: author)')
    .option(
      '--language <name>',
      'workflow: cwl, galaxy, knime, nextflow, snakemake or wdl (default: by file name)',
    )
    .option('--language-version <version>', "workflow: the language's version")
    .option('--recursive', 'dataset: also describe each file under it')
    .option('--main', 'workflow: make it the main one, as the first is anyway')
    .option('--suite <id>', 'test-instance, test-definition: their suite')
    .option('--service <name>', 'test-instance: github, jenkins or travis')
    .option('--resource <path>', "test-instance: the job's path below the service's URL")
    .option('--engine <id>', 'test-definition: what runs it (default: planemo)')
    .option('--engine-version <version>', "test-definition: that engine's version")
    .addHelpText('after', `${KIND_HELP}\n${PROPERTY_HELP}`);
}

function defineChanges(crate: Command): void {
  defineWriting<SetFlags>(crate, {
    usage: 'set <where> <id> [property...]',
    summary: 'Change an entity\'s properties or id; the root is "./", and "@context" defines terms',
    examples: [`baler crate set ${PACKAGE} ./ name='Liver, run 1' -m 'Name the crate'`],
    run: async (...call) => (await import('../crate/run-edit.ts')).runSet(...call),
  })
    .option('--append', 'add to the values that are there')
    .option('--unset <name>', 'delete a property; may be repeated', repeatable)
    .option('--rename <id>', 'change the id and every link to it; no file moves')
    .addHelpText('after', PROPERTY_HELP);
  defineWriting<RevisionFlags>(crate, {
    usage: 'remove <where> <id...>',
    summary: 'Remove entities and the links to them; no file is deleted',
    examples: ["baler crate remove results tmp.log '#sequencer-2'"],
    run: async (...call) => (await import('../crate/run-edit.ts')).runRemove(...call),
  }).alias('rm');
  defineWriting<RevisionFlags>(crate, {
    usage: 'patch <where> <file>',
    summary: 'Add and update entities from a JSON-LD file, or - for standard input',
    examples: ['baler crate patch results people.json'],
    run: async (...call) => (await import('../crate/run-edit.ts')).runPatch(...call),
  });
  defineWriting<RevisionFlags>(crate, {
    usage: 'convert-tests <where>',
    summary: "Describe the suites of Life Monitor's old test/test-metadata.json in the crate",
    examples: ['baler crate convert-tests pipeline'],
    run: async (...call) => (await import('../crate/run-edit.ts')).runConvertTests(...call),
  });
}

import { Command } from 'commander';
import packageJson from '../../../../package.json' with { type: 'json' };
import * as admin from './admin.ts';
import * as backfill from './backfill.ts';
import * as bag from './bag.ts';
import * as completion from './completion.ts';
import * as copy from './copy.ts';
import * as crate from './crate.ts';
import * as curate from './curate.ts';
import * as edit from './edit.ts';
import * as exportCommand from './export.ts';
import * as jobs from './jobs.ts';
import * as local from './local.ts';
import * as pack from './pack.ts';
import * as packages from './packages.ts';
import * as publish from './publish.ts';
import * as recipe from './recipe.ts';
import * as search from './search.ts';
import * as selftest from './selftest.ts';
import * as sources from './sources.ts';
import * as template from './template.ts';
import * as watch from './watch.ts';

/** In the order in which `baler --help` lists them. */
const COMMAND_GROUPS = {
  'Try it with no AWS account:': [local],
  'Package a folder:': [pack],
  'Package runs and uploads, with a stack:': [jobs, sources, watch, recipe, backfill],
  'Find and fetch data:': [search, packages],
  'Correct and describe:': [edit, crate],
  'Publish and cite:': [copy, curate, exportCommand, bag, publish],
  'Deploy and operate:': [template, selftest, admin],
  'Help:': [completion],
};

export function createProgram(): Command {
  const program = new Command('baler')
    .description('Packages folders in S3 as versioned Quilt packages.')
    .version(packageJson.version)
    .addHelpText('after', '\nExamples:\n  baler demo\n  baler pack s3://lab-data/runs/r1')
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: () => undefined });
  for (const [heading, commands] of Object.entries(COMMAND_GROUPS)) {
    program.commandsGroup(heading);
    for (const { register } of commands) register(program);
  }
  return program.helpCommand('help [command]', 'Show how to call a command');
}

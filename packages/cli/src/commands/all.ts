import * as admin from './admin.ts';
import * as backfill from './backfill.ts';
import * as bag from './bag.ts';
import * as completion from './completion.ts';
import * as crate from './crate.ts';
import * as curate from './curate.ts';
import * as edit from './edit.ts';
import * as exportCommand from './export.ts';
import * as jobs from './jobs.ts';
import * as local from './local.ts';
import * as pack from './pack.ts';
import * as packages from './packages.ts';
import * as promote from './promote.ts';
import * as publish from './publish.ts';
import * as recipe from './recipe.ts';
import * as search from './search.ts';
import * as selftest from './selftest.ts';
import * as sources from './sources.ts';
import * as template from './template.ts';
import * as watch from './watch.ts';

/** In the order in which `baler --help` lists them. */
export const COMMAND_GROUPS = {
  'With only S3:': [pack, edit, search, packages, promote, curate, exportCommand, bag, crate, publish],
  'With a stack (--stack NAME, or the variables that "baler local" prints):': [
    jobs,
    sources,
    watch,
    recipe,
    backfill,
    admin,
    selftest,
  ],
  'With no AWS account:': [local, template, completion],
};

import { quoted } from '@baler/manifest';
import { addFile, findData, withDefaults } from './add-entities.ts';
import type { Crate } from './crate.ts';
import { CrateError } from './crate-error.ts';
import type { Entity } from './entity.ts';
import type { Properties } from './values.ts';
import { namesProfile, WORKFLOW_PROFILE, WORKFLOW_TYPES } from './vocabulary.ts';

const LANGUAGES = [
  { key: 'cwl', name: 'Common Workflow Language', url: 'https://www.commonwl.org/', files: /\.cwl$/i },
  { key: 'galaxy', name: 'Galaxy', url: 'https://galaxyproject.org/', files: /\.(?:ga|gxwf\.ya?ml)$/i },
  { key: 'knime', name: 'KNIME', url: 'https://www.knime.com/', files: /\.knwf$/i },
  { key: 'nextflow', name: 'Nextflow', url: 'https://www.nextflow.io/', files: /\.nf$/i },
  {
    key: 'snakemake',
    name: 'Snakemake',
    url: 'https://snakemake.readthedocs.io',
    files: /(?:\.smk|Snakefile)$/i,
  },
  { key: 'wdl', name: 'Workflow Description Language', url: 'https://openwdl.org/', files: /\.wdl$/i },
];

export interface NewWorkflow {
  /** cwl, galaxy, knime, nextflow, snakemake, wdl, or the id of a ComputerLanguage. Default: by file name. */
  readonly language?: string | undefined;
  readonly languageVersion?: string | undefined;
  /** Make it the root's `mainEntity`. Default: if there is none yet. */
  readonly main?: boolean | undefined;
  readonly properties?: Properties | undefined;
}

/** Describes a workflow and its language. A main workflow makes the crate a Workflow RO-Crate. */
export function addWorkflow(crate: Crate, pathOrUrl: string, options: NewWorkflow = {}): Entity {
  const { languageVersion: version, main = !crate.root.has('mainEntity') } = options;
  const language = languageOf(crate, pathOrUrl, options.language);
  const programmingLanguage = { '@id': language['@id'] };
  const name = findData(crate, pathOrUrl)?.has('name') ? undefined : pathOrUrl.split('/').at(-1);
  const defaults = { '@type': WORKFLOW_TYPES, name, programmingLanguage };
  const workflow = addFile(crate, pathOrUrl, withDefaults(defaults, options.properties));
  if (!crate.get(language['@id'])) crate.add(language);
  crate.update(language['@id'], { version });
  if (main) {
    crate.update(crate.root.id, { mainEntity: { '@id': workflow.id } });
    declareProfile(crate, WORKFLOW_PROFILE, '1.0', 'Workflow RO-Crate');
  }
  return workflow;
}

function languageOf(
  crate: Crate,
  path: string,
  given: string | undefined,
): { '@id': string; [key: string]: unknown } {
  if (given !== undefined && crate.get(given)?.is('ComputerLanguage')) return { '@id': given };
  const known = LANGUAGES.find(({ key, files }) =>
    given === undefined ? files.test(path) : key === given.toLowerCase(),
  );
  if (!known) {
    const cause =
      given === undefined
        ? `The name ${quoted(path)} does not show its language`
        : `${quoted(given)} is not a known language`;
    const keys = LANGUAGES.map(({ key }) => key).join(', ');
    throw new CrateError(
      'invalid',
      `${cause}. Give one of ${keys}, or add a ComputerLanguage and give its id.`,
    );
  }
  // The profile has no id for WDL.
  const id = known.key === 'wdl' ? known.url : `${WORKFLOW_PROFILE}#${known.key}`;
  return { '@id': id, '@type': 'ComputerLanguage', name: known.name, url: known.url };
}

/** Up to 1.1 the descriptor declares profiles; from 1.2 the root does, and each is an entity. */
function declareProfile(crate: Crate, profile: string, version: string, name: string): void {
  if (crate.profiles.some((uri) => namesProfile(uri, profile))) return;
  const id = `${profile}/${version}`;
  const onRoot = Number(crate.version) >= 1.2;
  crate.append((onRoot ? crate.root : crate.descriptor).id, { conformsTo: { '@id': id } });
  if (onRoot && !crate.get(id)) crate.add({ '@id': id, '@type': ['CreativeWork', 'Profile'], name, version });
}

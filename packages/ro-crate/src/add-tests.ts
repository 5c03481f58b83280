import { quoted } from '@baler/manifest';
import { addFile, contextualId } from './add-entities.ts';
import type { Crate } from './crate.ts';
import { CrateError } from './crate-error.ts';
import type { Entity } from './entity.ts';
import { TEST_TERMS } from './vocabulary.ts';

const SERVICES: ReadonlyMap<string, { term: string; name: string; url: string }> = new Map([
  ['github', { term: 'GithubService', name: 'GitHub Actions', url: 'https://github.com' }],
  ['jenkins', { term: 'JenkinsService', name: 'Jenkins', url: 'https://www.jenkins.io' }],
  ['travis', { term: 'TravisService', name: 'Travis CI', url: 'https://www.travis-ci.com' }],
]);

const PLANEMO = {
  '@id': `${TEST_TERMS}#PlanemoEngine`,
  '@type': 'SoftwareApplication',
  name: 'Planemo',
  url: 'https://github.com/galaxyproject/planemo',
};

export interface NewTestSuite {
  readonly id?: string | undefined;
  readonly name?: string | undefined;
  /** The id of the workflow under test. Default: the main one. */
  readonly workflow?: string | undefined;
}

export interface NewTestInstance {
  /** github, jenkins or travis. */
  readonly service: string;
  /** The service's base URL. */
  readonly url: string;
  /** The job's path below `url`. */
  readonly resource: string;
  readonly id?: string | undefined;
  readonly name?: string | undefined;
}

export interface NewTestDefinition {
  readonly path: string;
  /** planemo, the default, or the id of a SoftwareApplication. */
  readonly engine?: string | undefined;
  /** A version or a range, such as ">=0.70". */
  readonly engineVersion: string;
}

export function addTestSuite(crate: Crate, suite: NewTestSuite = {}): Entity {
  const workflow =
    suite.workflow === undefined ? crate.follow(crate.root, 'mainEntity')[0] : crate.require(suite.workflow);
  if (!workflow)
    throw new CrateError('invalid', 'The crate has no main workflow to test. Add a workflow first.');
  const id = suite.id === undefined ? freeId(crate, '#test-suite') : contextualId(suite.id);
  const name = suite.name ?? id.replace(/^#/, '');
  const added = crate.add({ '@id': id, '@type': 'TestSuite', name, mainEntity: { '@id': workflow.id } });
  crate.append(crate.root.id, { mentions: [{ '@id': id }] });
  crate.addContext(TEST_TERMS);
  return added;
}

export function addTestInstance(crate: Crate, suiteId: string, instance: NewTestInstance): Entity {
  const suite = suiteOf(crate, suiteId);
  const { url, resource } = instance;
  const service = SERVICES.get(instance.service.toLowerCase());
  if (!service) {
    throw new CrateError(
      'invalid',
      `${quoted(instance.service)} is not a test service. Give github, jenkins or travis.`,
    );
  }
  if (!/^https?:\/\/\S+$/i.test(url)) {
    throw new CrateError(
      'invalid',
      `${quoted(url)} is not the URL of a test service. Start it with https://.`,
    );
  }
  const id = instance.id === undefined ? freeId(crate, '#test-instance') : contextualId(instance.id);
  const name = instance.name ?? id.replace(/^#/, '');
  const runsOn = { '@id': `${TEST_TERMS}#${service.term}` };
  const added = crate.add({ '@id': id, '@type': 'TestInstance', name, runsOn, url, resource });
  if (!crate.get(runsOn['@id']))
    crate.add({ ...runsOn, '@type': 'TestService', name: service.name, url: service.url });
  crate.append(suite.id, { instance: [{ '@id': id }] });
  crate.addContext(TEST_TERMS);
  return added;
}

export function addTestDefinition(crate: Crate, suiteId: string, definition: NewTestDefinition): Entity {
  const suite = suiteOf(crate, suiteId);
  const { path, engine = 'planemo', engineVersion } = definition;
  const engineId = engine.toLowerCase() === 'planemo' ? PLANEMO['@id'] : crate.require(engine).id;
  const added = addFile(crate, path, {
    '@type': 'TestDefinition',
    conformsTo: { '@id': engineId },
    engineVersion,
  });
  // From 1.2 an application needs a version.
  if (!crate.get(engineId)) crate.add({ ...PLANEMO, version: engineVersion });
  crate.update(suite.id, { definition: { '@id': added.id } });
  crate.addContext(TEST_TERMS);
  return added;
}

function suiteOf(crate: Crate, id: string): Entity {
  const suite = crate.get(id) ?? crate.require(contextualId(id));
  if (suite.is('TestSuite')) return suite;
  throw new CrateError('invalid', `${quoted(id)} is not a TestSuite. Give the id of one.`);
}

function freeId(crate: Crate, stem: string): string {
  let number = 1;
  while (crate.get(`${stem}-${number}`)) number += 1;
  return `${stem}-${number}`;
}

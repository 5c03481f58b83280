import { createHash } from 'node:crypto';
import { quoted } from '@baler/manifest';
import * as z from 'zod';
import { contextualId } from './add-entities.ts';
import { addTestDefinition, addTestInstance, addTestSuite } from './add-tests.ts';
import type { Crate } from './crate.ts';
import { CrateError } from './crate-error.ts';
import type { Entity } from './entity.ts';
import { idToPaths, isAbsoluteId, outsideCrate, pathToId } from './ids.ts';
import { readSmallJson, withShape } from './read-shape.ts';

export const OLD_TESTS_FILE = 'test/test-metadata.json';
export const MAX_OLD_TESTS_BYTES = 4 * 1024 * 1024;
const MAX_SUITES = 100;
const MAX_INSTANCES = 100;
const FORMAT = 'ro/workflow/test-metadata/0.1';
const NAME_HASH_CHARS = 12;

const text = z.string('must be text').trim().min(1, 'must not be blank');

const instanceShape = z.object({
  name: text.nullish(),
  service: z.object({ type: text, url: text, resource: text }),
});

const definitionShape = z.object({
  test_engine: z.object({ type: text, version: text }).nullish(),
  path: text.nullish(),
  payload: z.object({ content: z.string(), encoding: text.nullish() }).nullish(),
});

const fileShape = z.object({
  tmpformat: z
    .string(`must be "${FORMAT}"`)
    .trim()
    .pipe(z.literal(FORMAT, `must be "${FORMAT}"`)),
  test: z
    .array(
      z.object({
        name: text.nullish(),
        instance: z.array(instanceShape).max(MAX_INSTANCES).nullish(),
        definition: definitionShape.nullish(),
      }),
    )
    .max(MAX_SUITES),
});

export interface OldDefinition {
  /** From the crate's folder. */
  readonly path: string;
  readonly engineVersion: string;
  /** Of an inline definition, which has yet to be saved at `path`. */
  readonly content?: Uint8Array;
}

export interface OldSuite {
  readonly name: string;
  readonly instances: readonly z.infer<typeof instanceShape>[];
  readonly definition: OldDefinition | undefined;
}

/** Reads Life Monitor's draft format of 2020. */
export function readOldTests(bytes: Uint8Array): OldSuite[] {
  const names = new Set<string>();
  return withShape(readSmallJson(bytes, MAX_OLD_TESTS_BYTES), fileShape).test.map((suite, index) => {
    const name = suite.name ?? `test-${index + 1}`;
    if (names.has(name)) throw refusal(name, 'appears twice. Rename one.');
    names.add(name);
    return { name, instances: suite.instance ?? [], definition: definitionOf(name, suite.definition ?? {}) };
  });
}

/** Adds what the crate lacks of the suite, so a second conversion changes nothing. */
export function addOldSuite(crate: Crate, { name, instances, definition }: OldSuite): Entity {
  const suite =
    crate.entities('TestSuite').find((known) => known.text('name') === name) ??
    addTestSuite(crate, { name, id: crate.get(contextualId(name)) ? undefined : name });
  for (const { name: instanceName, service } of instances) {
    const { type, url, resource } = service;
    const isKnown = crate
      .follow(suite, 'instance')
      .some((known) => known.text('url') === url && known.text('resource') === resource);
    if (!isKnown)
      addTestInstance(crate, suite.id, { name: instanceName ?? undefined, service: type, url, resource });
  }
  if (!definition) return suite;
  const [present] = suite.links('definition');
  if (present === undefined) addTestDefinition(crate, suite.id, definition);
  else if (!idToPaths(present).includes(definition.path))
    throw refusal(name, `has the definition ${quoted(present)} in the crate already. Remove one of the two.`);
  return suite;
}

function definitionOf(
  suite: string,
  { test_engine: engine, path, payload }: z.infer<typeof definitionShape>,
): OldDefinition | undefined {
  if (!path && !payload) return undefined;
  if (path && payload) throw refusal(suite, 'has both a "path" and a "payload". Remove one.');
  if (engine?.type.toLowerCase() !== 'planemo')
    throw refusal(
      suite,
      'needs a "test_engine" of type "planemo". Add other engines with "baler crate add".',
    );
  if (!payload) return { path: pathInCrate(path ?? ''), engineVersion: engine.version };
  const content = decoded(suite, payload.content, payload.encoding?.toLowerCase() ?? 'utf-8');
  // Named by its digest, so that no text of the file chooses where it is written.
  const digest = createHash('sha256').update(content).digest('hex').slice(0, NAME_HASH_CHARS);
  return { path: `test/definition-${digest}.yml`, engineVersion: engine.version, content };
}

function pathInCrate(path: string): string {
  if (path.startsWith('/') || isAbsoluteId(path)) throw outsideCrate(path);
  return idToPaths(pathToId(`test/${path}`))[0] ?? '';
}

function decoded(suite: string, content: string, encoding: string): Uint8Array {
  if (['utf-8', 'utf8', 'text', 'plain', 'none'].includes(encoding)) return Buffer.from(content);
  if (encoding !== 'base64')
    throw refusal(suite, `has a payload in ${quoted(encoding)}. Use base64 or utf-8.`);
  const bytes = Buffer.from(content, 'base64');
  const digits = (base64: string): string => base64.replace(/[\s=]/g, '');
  if (digits(bytes.toString('base64')) === digits(content)) return bytes;
  throw refusal(suite, 'has a payload that is not base64. Correct it, or its "encoding".');
}

function refusal(suite: string, sentence: string): CrateError {
  return new CrateError('invalid', `The suite ${quoted(suite)} ${sentence}`);
}

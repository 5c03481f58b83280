import { isJsonArray, isJsonObject, type JsonValue, quoted } from '@baler/manifest';
import { idOf, listOf } from '../values.ts';
import { LEGACY_METADATA_FILE, METADATA_FILE, SPECIFICATION, specificationVersion } from '../vocabulary.ts';
import { errorFrom12, forEach, needsTypes, type Problem, problem, type Rules } from './rule.ts';

const VALUE_KEYS = ['@value', '@language', '@type', '@direction'];
const MADE_UP_VERSION = /\d-(?!DRAFT\/?$)/i;

function isFlat(value: JsonValue): boolean {
  if (!isJsonObject(value)) return true;
  if (value.has('@value')) return [...value.keys()].every((key) => VALUE_KEYS.includes(key));
  if (value.size === 1 && value.has('@list')) return listOf(value.get('@list')).every(isFlat);
  return value.size === 1 && value.has('@id');
}

function keyProblem(key: string, terms: ReadonlySet<string> | undefined): string | undefined {
  if (key.startsWith('@') || terms?.has(key)) return undefined;
  const term = /^https?:\/\/schema\.org\/(.+)$/.exec(key)?.[1];
  if (term) return `The key ${quoted(key)} is not compacted. Write ${quoted(term)}.`;
  const prefix = key.slice(0, Math.max(0, key.indexOf(':')));
  if (!terms || terms.has(prefix) || key.includes('://')) return undefined;
  return `The context does not define the key ${quoted(key)}. Correct its spelling, or define it, as with "baler crate set WHERE @context NAME=URL".`;
}

/** The file, its JSON-LD form and its descriptor. */
export const DOCUMENT_RULES: Rules = {
  *B1({ crate, fileName, version }): Iterable<Problem> {
    const { encoding, looseSyntax } = crate.forgiven;
    if (encoding === 'not-utf-8') yield problem(null, 'The file is UTF-16. Save it as UTF-8.');
    if (encoding === 'bom') {
      yield problem(
        null,
        'The file starts with a byte order mark, which many readers refuse. Save it without one.',
        'warning',
      );
    }
    if (looseSyntax)
      yield problem(null, 'The file has comments or trailing commas, which JSON forbids. Remove them.');
    if (fileName === LEGACY_METADATA_FILE && version >= 1.1) {
      yield problem(null, `The file has its name from before 1.1. Rename it to ${METADATA_FILE}.`);
    }
  },

  *B2({ crate, version }): Iterable<Problem> {
    const expected = `${SPECIFICATION}/${version.toFixed(1)}/context`;
    const isReferenced = crate.context.some(
      (entry) => typeof entry === 'string' && Number(specificationVersion(entry)) === version,
    );
    if (crate.context.length === 0) yield problem(null, `"@context" is missing. Set it to "${expected}".`);
    else if (version >= 1.2 && !isReferenced)
      yield problem(null, `"@context" does not reference this version's context. Add "${expected}".`);
  },

  B3: forEach([], function* (entity) {
    for (const [key, value] of entity.json) {
      if (value === null || (isJsonArray(value) && value.includes(null))) {
        yield problem(entity, `${quoted(key)} holds null, which says nothing. Remove it.`, 'warning');
      }
      if (typeof value === 'object' && !key.startsWith('@') && !listOf(value).every(isFlat)) {
        yield problem(
          entity,
          `${quoted(key)} holds a nested object. Move it into "@graph", and link to it with {"@id": …} alone.`,
        );
      }
    }
  }),

  *B4({ crate }): Iterable<Problem> {
    const members = crate.json.get('@graph');
    for (const [index, member] of (isJsonArray(members) ? members : []).entries()) {
      if (idOf(member) === undefined)
        yield problem(null, `Member ${index + 1} of "@graph" has no "@id". Give it one, or remove it.`);
    }
    for (const entity of crate.entities()) {
      if (typeof entity.json.get('@id') !== 'string')
        yield problem(entity, '"@id" is a number. Put it in quotes, in links too.');
      const types = entity.values('@type');
      if (types.length === 0 || types.some((type) => typeof type !== 'string' || type === '')) {
        yield problem(entity, '"@type" is missing or is not text. Give one, such as "File" or "Person".');
      }
    }
  },

  B5: ({ crate, version }) =>
    crate.forgiven.repeatedIds.map((id) =>
      problem(id, 'The id occurs more than once. Merge its entities into one.', errorFrom12(version)),
    ),

  B6: forEach([], function* (entity, { terms }) {
    for (const key of entity.json.keys()) {
      const message = keyProblem(key, terms);
      if (message) yield problem(entity, message);
    }
  }),

  *B7({ crate: { descriptor, root }, version }): Iterable<Problem> {
    if (descriptor.id !== METADATA_FILE && !(descriptor.id === LEGACY_METADATA_FILE && version < 1.1)) {
      yield problem(descriptor, `The descriptor has another id than "${METADATA_FILE}". Give it that one.`);
    }
    yield* needsTypes(descriptor, ['CreativeWork']);
    if (descriptor.links('about').length !== 1 || descriptor.values('about').length !== 1) {
      yield problem(descriptor, `"about" is not one link. Write {"@id": ${quoted(root.id)}}.`);
    }
  },

  *B8({ crate: { descriptor }, version }): Iterable<Problem> {
    const linked = descriptor
      .links('conformsTo')
      .filter((uri) => Number(specificationVersion(uri)) === version);
    if (linked.some((uri) => !MADE_UP_VERSION.test(uri))) return;
    const fix = `Add {"@id": "${SPECIFICATION}/${version.toFixed(1)}"}.`;
    yield problem(
      descriptor,
      `"conformsTo" does not link to this version of RO-Crate. ${fix}`,
      version === 1.1 || linked.length > 0 ? 'error' : 'warning',
    );
  },
};

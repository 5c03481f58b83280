import { Ajv, type AnySchema, type ErrorObject, type FuncKeywordDefinition, type Options } from 'ajv';
import metaSchema from 'ajv/dist/refs/json-schema-draft-07.json' with { type: 'json' };
import { compilePythonPattern } from './python-pattern.ts';

/** Where the search for more violations stops, so that they cannot fill the memory. */
export const MAX_VIOLATIONS = 1000;

const ONE_SCHEMA = 'additionalItems additionalProperties contains propertyNames not if then else'.split(' ');
const SCHEMA_LISTS = ['items', 'allOf', 'anyOf', 'oneOf'];
const SCHEMA_MAPS = ['properties', 'patternProperties', 'dependencies'];
const ASSERTIONS = (
  'type enum const multipleOf maximum exclusiveMaximum minimum exclusiveMinimum maxLength minLength pattern ' +
  'maxItems minItems uniqueItems maxProperties minProperties required'
).split(' ');

/** Gives the violations of a value: none if it fits. Run it under a time limit. */
export type Validator = (value: unknown) => readonly ErrorObject[];

/** How a document breaks the rules for draft 7 schemas. */
export function metaSchemaViolations(schema: unknown): readonly ErrorObject[] {
  // Ajv's copy of the rules refuses an enum that is empty or repeats a value, and Python's does not.
  const rules = { ...metaSchema, properties: { ...metaSchema.properties, enum: { type: 'array' } } };
  const formats = { regex: (pattern: string) => Boolean(compilePythonPattern(pattern)) };
  const validate = newAjv({ allErrors: true, validateFormats: true, formats }).compile(rules);
  validate(schema);
  return validate.errors ?? [];
}

/** Compiles a valid schema with no $ref so that it gives the verdicts of Python's jsonschema. */
export function compileDraft7(document: unknown): Validator {
  const schema = onlyDraft7(document);
  const fits = pythonAjv({}).compile(schema);
  return (value) => (fits(value) ? [] : allViolations(schema, value));
}

function allViolations(schema: AnySchema, value: unknown): readonly ErrorObject[] {
  // Ajv collects one error or all. Its error counter is the one place to stop it in between.
  const stopEarly = (code: string): string =>
    code.replace(/"(?:[^"\\]|\\.)*"|errors\+\+;/g, (found) =>
      found.startsWith('"') ? found : `if(++errors>=${MAX_VIOLATIONS})throw vErrors;`,
    );
  const validate = pythonAjv({ allErrors: true, code: { process: stopEarly } }).compile(schema);
  try {
    validate(value);
    return validate.errors ?? [];
  } catch (thrown) {
    if (Array.isArray(thrown)) return thrown;
    throw thrown;
  }
}

function newAjv(options: Options): Ajv {
  const ajv = new Ajv({
    strict: false,
    logger: false,
    meta: false,
    validateSchema: false,
    validateFormats: false,
    ownProperties: true,
    verbose: true,
    ...options,
    // A validator runs once or twice, and optimising a wide schema takes seconds.
    code: { optimize: false, ...options.code },
  });
  return replaceKeywords(ajv, EQUALITY_KEYWORDS);
}

function pythonAjv(options: Options): Ajv {
  const regExp = Object.assign((pattern: string) => compilePythonPattern(pattern), { code: 'pythonPattern' });
  const ajv = newAjv({ ...options, code: { ...options.code, regExp } });
  return replaceKeywords(ajv, [
    {
      // Ajv's own reports every item that is not the wanted one.
      keyword: 'contains',
      type: 'array',
      compile: (schema: AnySchema) => {
        const fits = pythonAjv({}).compile(schema);
        return (items: unknown[]) => items.some((item) => fits(item));
      },
    },
    {
      // Ajv's own fails once the quotient is written with an exponent.
      keyword: 'multipleOf',
      type: 'number',
      compile: (divisor: number) => (value: number) =>
        Number.isInteger(divisor) ? value % divisor === 0 : Number.isInteger(value / divisor),
    },
  ]);
}

type Keyword = FuncKeywordDefinition & { keyword: string };

/** Ajv's own compare pair by pair, in quadratic time, and crash on an object with a "valueOf" key. */
const EQUALITY_KEYWORDS: readonly Keyword[] = [
  { keyword: 'const', compile: (wanted: unknown) => isAmong([wanted]) },
  { keyword: 'enum', compile: isAmong },
  {
    keyword: 'uniqueItems',
    type: 'array',
    compile: (wanted: boolean) => (items: unknown[]) =>
      !wanted || new Set(items.map(identity)).size === items.length,
  },
];

function replaceKeywords(ajv: Ajv, keywords: readonly Keyword[]): Ajv {
  for (const definition of keywords) {
    ajv.removeKeyword(definition.keyword).addKeyword({ ...definition, errors: false });
  }
  return ajv;
}

function isAmong(choices: readonly unknown[]): (value: unknown) => boolean {
  const identities = new Set(choices.map(identity));
  return (value) => identities.has(identity(value));
}

/** Equal for equal JSON values, whatever the order of their keys. */
function identity(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(identity)}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}:${identity(member)}`);
  return `{${members.sort()}}`;
}

/** Drops what asserts nothing in draft 7, since Ajv acts on some of it: nullable, $async, id, $id. */
function onlyDraft7(schema: unknown): AnySchema {
  if (typeof schema !== 'object' || schema === null) return schema === true;
  const kept = Object.entries(schema).flatMap(([keyword, value]): [string, unknown][] => {
    if (ASSERTIONS.includes(keyword)) return [[keyword, value]];
    if (SCHEMA_MAPS.includes(keyword)) {
      const members = Object.entries(value).map(([name, member]) => [
        name,
        Array.isArray(member) ? member : onlyDraft7(member),
      ]);
      return [[keyword, Object.fromEntries(members)]];
    }
    if (!ONE_SCHEMA.includes(keyword) && !SCHEMA_LISTS.includes(keyword)) return [];
    return [[keyword, Array.isArray(value) ? value.map(onlyDraft7) : onlyDraft7(value)]];
  });
  return Object.fromEntries(kept);
}

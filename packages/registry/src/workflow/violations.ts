import { excerpt, MAX_ITEMS_NAMED, shorten } from '@baler/store';
import type { ErrorObject } from 'ajv';
import { MAX_VIOLATIONS } from './draft7.ts';

/** Turns a JSON Pointer into the words that start a violation. */
export type Locate = (pointer: string) => string;

const atPointer: Locate = (pointer) => (pointer === '' ? 'the top level' : excerpt(pointer));

/** One sentence that gives each violation with its path, up to a stated number. */
export function describeViolations(errors: readonly ErrorObject[], locate: Locate = atPointer): string {
  const causes = errors.filter(isCause);
  const shown = causes.length > 0 ? causes : errors;
  const named = shown
    .slice(0, MAX_ITEMS_NAMED)
    .map((error) => `${locate(error.instancePath)} ${requirement(error)}${actualValue(error)}`);
  const unnamed = shown.length - named.length;
  if (unnamed > 0) named.push(`and ${errors.length >= MAX_VIOLATIONS ? 'at least ' : ''}${unnamed} more`);
  return `${named.join('; ')}.`;
}

/** Leaves out errors that repeat another, and those of alternatives, none of which had to hold. */
function isCause({ keyword, schemaPath }: ErrorObject): boolean {
  return keyword !== 'if' && keyword !== 'propertyNames' && !/\/(anyOf|oneOf)\/\d+\//.test(schemaPath);
}

function requirement(error: ErrorObject): string {
  const subject =
    error.propertyName === undefined ? '' : `has the key ${excerpt(error.propertyName)}, which `;
  return subject + rule(error);
}

function rule({ keyword, params, schema, message }: ErrorObject): string {
  const wanted = (): string => shorten(JSON.stringify(schema));
  switch (keyword) {
    case 'required':
      return `must have the key ${excerpt(params.missingProperty)}`;
    case 'additionalProperties':
      return `must not have the key ${excerpt(params.additionalProperty)}`;
    case 'dependencies':
      return `must have the key ${excerpt(params.missingProperty)}, as it has ${excerpt(params.property)}`;
    case 'type':
      return `must be ${[params.type].flat().join(' or ')}`;
    case 'const':
      return `must be ${wanted()}`;
    case 'enum':
      return `must be one of ${wanted()}`;
    case 'pattern':
      return `must match ${wanted()}`;
    case 'multipleOf':
      return `must be a multiple of ${wanted()}`;
    case 'contains':
      return `must contain an item that fits ${wanted()}`;
    case 'anyOf':
      return `must fit one of ${wanted()}`;
    case 'oneOf':
      return `must fit exactly one of ${wanted()}`;
    case 'not':
      return `must not fit ${wanted()}`;
    case 'uniqueItems':
      return 'must not repeat an item';
    case 'false schema':
      return 'is not allowed';
    default:
      return message ?? `breaks "${keyword}"`;
  }
}

function actualValue({ data, propertyName }: ErrorObject): string {
  if (propertyName !== undefined || (typeof data === 'object' && data !== null)) return '';
  return `, but is ${typeof data === 'string' ? excerpt(data) : String(data)}`;
}

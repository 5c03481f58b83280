import {
  FormatError,
  formatPhysicalKey,
  isJsonArray,
  isJsonObject,
  type JsonValue,
  parsePhysicalKey,
  toPlainJson,
} from '@baler/manifest';
import {
  bucketNameProblem,
  describeValue,
  excerpt,
  messageOf,
  type ObjectRef,
  type ObjectStore,
  PackagingError,
  parseJsonInput,
  readSmall,
} from '@baler/store';
import type { ErrorObject } from 'ajv';
import { compileDraft7, metaSchemaViolations, type Validator } from './draft7.ts';
import { withinTimeLimit } from './time-limit.ts';
import { describeViolations } from './violations.ts';

export const MAX_SCHEMA_BYTES = 1024 ** 2;
const MAX_SCHEMA_DEPTH = 100;

const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';

export interface Schema {
  readonly id: string;
  /** Of the version that was read. */
  readonly physicalKey: string;
  violations(value: unknown): readonly ErrorObject[];
}

export async function loadSchema(
  store: ObjectStore,
  id: string,
  url: string,
  limitMs: number,
  signal?: AbortSignal,
): Promise<Schema> {
  const name = `the workflow schema ${excerpt(id)} at ${excerpt(url)}`;
  const subject = `T${name.slice(1)}`;
  const ref = locate(url, subject);
  const file = await readSmall(store, ref, MAX_SCHEMA_BYTES, 'workflow schema', signal);
  if (file === undefined) throw rejected(`${subject} does not exist. Upload it, or correct its "url".`);
  const document = parseJsonInput(file.bytes, {
    subject,
    code: 'WorkflowRejected',
    maxDepth: MAX_SCHEMA_DEPTH,
  });
  const guarded = <Result>(work: () => Result): Result =>
    withinTimeLimit(`Applying ${name}`, limitMs, () => blamingSchema(subject, work));
  const validate = guarded(() => compile(document, subject));
  return {
    id,
    physicalKey: formatPhysicalKey({ ...ref, versionId: file.info.versionId }),
    violations: (value) => guarded(() => validate(value)),
  };
}

function locate(url: string, subject: string): ObjectRef {
  try {
    const ref = parsePhysicalKey(url);
    const isFile = ref.key !== '' && !ref.key.endsWith('/');
    if (isFile && bucketNameProblem(ref.bucket) === undefined) return ref;
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
  }
  throw rejected(`${subject} cannot be read. Give its "url" as s3://bucket/path/schema.json.`);
}

function compile(document: JsonValue, subject: string): Validator {
  if (typeof document === 'boolean') return compileDraft7(document);
  if (!isJsonObject(document)) {
    throw rejected(`${subject} is not valid: it must be an object, but it is ${describeValue(document)}.`);
  }
  const draft = document.get('$schema');
  if (draft !== undefined && draft !== DRAFT_7) {
    throw rejected(
      `${subject} is not valid: "$schema" must be "${DRAFT_7}", but it is ${describeValue(draft)}.`,
    );
  }
  if (hasKey(document, '$ref')) {
    throw rejected(
      `${subject} is not valid: Quilt allows no "$ref" key. Write the definition out in its place.`,
    );
  }
  // Ajv would skip the rules for this one name, and so pass what quilt3 rejects.
  if (hasKey(document, '__proto__'))
    throw rejected(`${subject} has a "__proto__" key, which cannot be checked. Rename it.`);
  const schema = toPlainJson(document);
  const violations = metaSchemaViolations(schema);
  if (violations.length === 0) return compileDraft7(schema);
  throw rejected(
    `${subject} is not valid: ${describeViolations(violations)} Correct it to JSON Schema draft 7.`,
  );
}

function hasKey(value: JsonValue, key: string): boolean {
  if (isJsonObject(value)) return value.has(key) || hasKey([...value.values()], key);
  return isJsonArray(value) && value.some((item) => hasKey(item, key));
}

/** A bad pattern, or a schema so wide that it overflows the stack, fails the same way on every attempt. */
function blamingSchema<Result>(subject: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof SyntaxError)
      throw rejected(`${subject} is not valid. ${messageOf(error)} Correct it.`);
    if (!(error instanceof RangeError)) throw error;
    throw new PackagingError('LimitExceeded', `${subject} is too complex to apply. Simplify it.`, {
      cause: error,
    });
  }
}

function rejected(message: string): PackagingError {
  return new PackagingError('WorkflowRejected', message);
}

import { decodeText, FormatError, parseJson, toPlainJson } from '@baler/manifest';
import type * as z from 'zod';
import { CrateError } from './crate-error.ts';
import { clip } from './limits.ts';

const MAX_DEPTH = 32;
/** Every value can fail the schema, and Zod holds all failures in memory at once. */
const MAX_SMALL_JSON_VALUES = 200_000;
const MAX_FAULTS_NAMED = 10;
const MAX_FAULT_CHARS = 300;

/** A small JSON file as people save it, as ordinary data. */
export function readSmallJson(bytes: Uint8Array, maxBytes: number): unknown {
  if (bytes.length > maxBytes) {
    throw new CrateError('limit', `It is larger than ${maxBytes / 2 ** 20} MiB. Make it smaller.`);
  }
  try {
    return toPlainJson(
      parseJson(decodeText(bytes), { lenient: true, maxDepth: MAX_DEPTH, maxValues: MAX_SMALL_JSON_VALUES }),
    );
  } catch (cause) {
    if (!(cause instanceof FormatError)) throw cause;
    throw new CrateError(cause.kind === 'limit' ? 'limit' : 'invalid', cause.message, { cause });
  }
}

/** A refusal names each fault by its JSON Pointer. */
export function withShape<Value>(json: unknown, shape: z.ZodType<Value>): Value {
  const parsed = shape.safeParse(json);
  if (parsed.success) return parsed.data;
  const { issues } = parsed.error;
  const faults = issues
    .slice(0, MAX_FAULTS_NAMED)
    .map(({ path, message }) => clip(`${JSON.stringify(`/${path.join('/')}`)}: ${message}`, MAX_FAULT_CHARS));
  const more = issues.length > faults.length ? `; and ${issues.length - faults.length} more` : '';
  throw new CrateError('invalid', `Correct ${faults.join('; ')}${more}.`);
}

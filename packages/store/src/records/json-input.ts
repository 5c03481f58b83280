import { decodeText, FormatError, type JsonValue, parseJson } from '@baler/manifest';
import { type ErrorCode, PackagingError } from '../messages/errors.ts';

/** More than fit in a queue message, a schema or a manifest's line. */
export const MAX_INPUT_VALUES = 550_000;

export interface JsonInput {
  /** Starts a sentence, as in "The request". */
  readonly subject: string;
  /** For anything but a limit. */
  readonly code: ErrorCode;
  readonly maxDepth: number;
}

/** Parses JSON as people save it: in UTF-8 or UTF-16, with a byte order mark, comments or trailing commas. */
export function parseJsonInput(content: string | Uint8Array, input: JsonInput): JsonValue {
  try {
    return parseJson(decodeText(content), {
      lenient: true,
      maxDepth: input.maxDepth,
      maxValues: MAX_INPUT_VALUES,
    });
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new PackagingError(
      error.kind === 'limit' ? 'LimitExceeded' : input.code,
      `${input.subject} cannot be read as JSON. ${error.message}`,
      { cause: error },
    );
  }
}

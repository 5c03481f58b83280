import { decodeText, FormatError, type JsonValue, parseJson } from '@baler/manifest';
import { type ErrorCode, PackagingError } from '../messages/errors.ts';

/** More than fit in a queue message, a schema or a manifest's line. */
const MAX_INPUT_VALUES = 550_000;

/** A first line that does not start as JSON or a comment does, and has a separator before any colon. */
const TABLE_HEADING = /^\s*(?![\s{[/])[^\n:]*[,;\t]/;
const HEADING_BYTES = 1024;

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
    if (input.code === 'InvalidMetadata' && looksLikeTable(content)) {
      throw new PackagingError(
        input.code,
        `${input.subject} looks like a CSV or TSV table. A package's metadata is one JSON object, so write it as in {"project": "LIVER"}.`,
        { cause: error },
      );
    }
    throw new PackagingError(
      error.kind === 'limit' ? 'LimitExceeded' : input.code,
      `${input.subject} cannot be read as JSON. ${error.message}`,
      { cause: error },
    );
  }
}

/** Spreadsheets save in many encodings. The separators are ASCII in all, once any mark and zero bytes are dropped. */
function looksLikeTable(content: string | Uint8Array): boolean {
  const start = Buffer.from(content.slice(0, HEADING_BYTES)).filter((byte) => byte > 0 && byte < 0x80);
  return TABLE_HEADING.test(Buffer.from(start).toString());
}

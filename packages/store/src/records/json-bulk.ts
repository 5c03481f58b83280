/** Settings can hold a request's metadata, which may nest 100 deep. */
export const MAX_RECORD_DEPTH = 128;
/** Each can be several faults, and the schema holds all faults at once. The largest shard has 80,000. */
export const MAX_RECORD_VALUES = 120_000;

const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/**
 * Why a record's JSON is too bulky to parse, as in "nests over 128 levels". It builds nothing to find out.
 * A limit on bytes cannot do this: a valid shard can be 60 MB, and less than that of "{}," exhausts the heap.
 * Nor can `parseJson`, which needs several times the memory of `JSON.parse` for such a shard.
 */
export function bulkProblem(json: Uint8Array): string | undefined {
  let depth = 0;
  let values = 0;
  let isInText = false;
  for (let at = 0; at < json.length; at += 1) {
    const byte = json[at];
    if (byte === QUOTE) isInText = !isInText;
    else if (isInText) at += Number(byte === BACKSLASH);
    else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth -= 1;
    else if (byte === COMMA || byte === OPEN_LIST || byte === OPEN_OBJECT) {
      values += 1;
      depth += Number(byte !== COMMA);
      if (depth > MAX_RECORD_DEPTH) return `nests over ${MAX_RECORD_DEPTH} levels`;
      if (values > MAX_RECORD_VALUES) return `holds over ${MAX_RECORD_VALUES} values`;
    }
  }
  return undefined;
}

import { isJsonArray, isJsonObject, type JsonObject, type JsonValue } from '@baler/manifest';

export const COMBINED_FIELDS = ['exclude', 'metadata', 'crate'];

/** Each field comes from the first layer that has it. But `exclude` adds up, and `metadata` and `crate` merge by key. */
export function layered(...layers: readonly JsonObject[]): JsonObject {
  const fields = new Map<string, JsonValue>();
  for (const layer of layers) {
    for (const [field, lower] of layer) {
      if (lower === null) continue;
      const upper = fields.get(field);
      fields.set(field, upper === undefined ? lower : combined(field, upper, lower));
    }
  }
  return fields;
}

function combined(field: string, upper: JsonValue, lower: JsonValue): JsonValue {
  if (!COMBINED_FIELDS.includes(field)) return upper;
  if (isJsonArray(upper) && isJsonArray(lower)) return [...new Set([...lower, ...upper])];
  if (!isJsonObject(upper) || !isJsonObject(lower)) return upper;
  if (field === 'metadata') return new Map([...lower, ...upper]);
  // A profile is a gate that brings its own default of "reject", and it does nothing where validation is off.
  const voided = upper.get('profile') ? 'validate' : upper.get('validate') === 'off' ? 'profile' : undefined;
  return layered(upper, new Map([...lower].filter(([key]) => key !== voided)));
}

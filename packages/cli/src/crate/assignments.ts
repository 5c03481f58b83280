import { isJsonArray, isJsonObject, type JsonObject, type JsonValue } from '@baler/manifest';
import { MAX_METADATA_DEPTH } from '@baler/pack';
import type { Crate } from '@baler/ro-crate';
import { parseJsonInput, quote } from '@baler/store';
import { UsageError } from '../command.ts';

const ASSIGNMENT = /^([^=\s]*[^=\s:@])([:@]?)=(.*)$/s;

/** Whatever its id, the root is also "./" and ".". */
export function isRootId(id: string): boolean {
  return id === './' || id === '.';
}

/** Reads `name=text`, `name@=id` and `name:=json`. A name given several times gets a list. */
export function readAssignments(assignments: readonly string[]): Map<string, JsonValue> {
  const properties = new Map<string, JsonValue>();
  for (const assignment of assignments) {
    const [, name, kind = '', text = ''] = ASSIGNMENT.exec(assignment) ?? [];
    if (name === undefined || (kind === '@' && text === '')) {
      throw new UsageError(
        `${quote(assignment)} sets no property. Write name=text, name@=id for a link, or name:=json.`,
      );
    }
    const value = readValue(name, kind, text);
    const earlier = properties.get(name);
    properties.set(name, earlier === undefined ? value : [...asList(earlier), ...asList(value)]);
  }
  return properties;
}

/** A link may come before its entity, but one that lacks only the "#" or "/" of an id is a slip. */
export function checkLinks(crate: Crate, properties: JsonObject): void {
  for (const [name, value] of properties) {
    for (const item of asList(value)) {
      const id = isJsonObject(item) ? item.get('@id') : undefined;
      if (typeof id !== 'string' || crate.get(id)) continue;
      const near = crate.get(`#${id}`) ?? crate.get(`${id}/`);
      if (near)
        throw new UsageError(
          `${quote(name)} links to ${quote(id)}, which the crate lacks. Did you mean ${quote(near.id)}?`,
        );
    }
  }
}

function readValue(name: string, kind: string, text: string): JsonValue {
  if (kind === '') return text;
  if (kind === '@') return new Map([['@id', text]]);
  return parseJsonInput(text, {
    subject: `The value of ${quote(name)}`,
    code: 'InvalidRequest',
    maxDepth: MAX_METADATA_DEPTH,
  });
}

function asList(value: JsonValue): readonly JsonValue[] {
  return isJsonArray(value) ? value : [value];
}

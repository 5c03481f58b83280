import { isJsonArray, isJsonObject, type JsonValue, manifestJson } from '@baler/manifest';

/** Whatever is deeper stays on one line, so that indentation cannot outgrow the text. */
const MAX_INDENTED_DEPTH = 12;

/** For display. A browser's own JSON would round long integers and turn 1.0 into 1. */
export function indentedJson(value: JsonValue, depth = 0): string {
  if (depth >= MAX_INDENTED_DEPTH) return manifestJson(value);
  const inner = (member: JsonValue): string => indentedJson(member, depth + 1);
  const block = (open: string, members: string[], close: string): string => {
    if (members.length === 0) return open + close;
    const margin = `\n${'  '.repeat(depth)}`;
    return `${open}${members.map((member) => `${margin}  ${member}`).join(',')}${margin}${close}`;
  };
  if (isJsonArray(value)) return block('[', value.map(inner), ']');
  if (!isJsonObject(value)) return manifestJson(value);
  return block(
    '{',
    [...value].map(([key, member]) => `${manifestJson(key)}: ${inner(member)}`),
    '}',
  );
}

/** Null where there is nothing to show. */
export function shownMetadata(value: JsonValue | undefined): string | null {
  const isEmpty = value === undefined || value === null || (isJsonObject(value) && value.size === 0);
  return isEmpty ? null : indentedJson(value);
}

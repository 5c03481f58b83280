import type { XmlFields, XmlValue } from '../http/reply.ts';

/*
 * Older clients speak SQS's Query protocol: a form in, XML out. It spells each list and map of the JSON protocol
 * as numbered or repeated items, under a name in the singular.
 */

const MAPS = ['Attribute', 'MessageAttribute'];

/** The parameters of a form, such as `Attribute.1.Name`, as the JSON protocol would have sent them. */
export function inputOfForm(parameters: Iterable<readonly [string, string]>): Record<string, unknown> {
  const input = new Map<string, unknown>();
  const lists = new Map<string, Map<string, [string, string][]>>();
  for (const [name, value] of parameters) {
    const [, list, number = '', rest = ''] = /^(\w+)\.(\d+)\.?(.*)$/.exec(name) ?? [];
    if (list === undefined) input.set(name, value);
    else {
      const items = lists.get(list) ?? new Map<string, [string, string][]>();
      lists.set(list, items.set(number, [...(items.get(number) ?? []), [rest, value]]));
    }
  }
  for (const [list, numbered] of lists) {
    const items = [...numbered.values()].map(inputOfForm);
    if (MAPS.includes(list)) input.set(`${list}s`, Object.fromEntries(items.map(mapEntry)));
    else
      input.set(
        list.endsWith('RequestEntry') ? 'Entries' : `${list}s`,
        items.map((item) => item[''] ?? item),
      );
  }
  return Object.fromEntries(input);
}

function mapEntry({ Name, Value, ...fields }: Record<string, unknown>): [unknown, unknown] {
  const nested = Object.entries(fields).map(([name, value]) => [name.replace(/^Value\./, ''), value]);
  return [Name, Value ?? Object.fromEntries(nested)];
}

/** A result of the JSON protocol, as the elements of the Query protocol's. */
export function xmlOfResult(action: string, result: XmlValue): XmlFields {
  const batchLists: Record<string, string> = {
    Successful: `${action}ResultEntry`,
    Failed: 'BatchResultErrorEntry',
  };
  const fields = Object.entries(result ?? {}).map(([name, value]): [string, XmlValue] => {
    const singular = name.replace(/s$/, '');
    if (MAPS.includes(singular)) {
      return [singular, Object.entries<XmlValue>(value ?? {}).map(([Name, Value]) => ({ Name, Value }))];
    }
    if (!Array.isArray(value)) return [name, value];
    return [
      batchLists[name] ?? singular,
      value.map((item) => (typeof item === 'string' ? item : xmlOfResult(action, item))),
    ];
  });
  return Object.fromEntries(fields);
}

/** JSON that is rendered already, so that a big integer or a `1.0` in it stays as it was written. */
export class ExactJson {
  readonly text: string;
  /** As it is stored, which differs only where an old manifest holds NaN or an infinity. */
  readonly #shown: string;

  constructor(text: string, shown: string) {
    this.text = text;
    this.#shown = shown;
  }

  toString(): string {
    return this.#shown;
  }
}

/** `JSON.stringify` for plain data that may hold ExactJson. */
export function jsonText(value: unknown): string {
  if (value instanceof ExactJson) return value.text;
  if (typeof value !== 'object' || value === null || 'toJSON' in value)
    return JSON.stringify(value) ?? 'null';
  if (Array.isArray(value)) return `[${value.map(jsonText).join(',')}]`;
  return `{${membersOf(value)
    .map(([name, member]) => `${JSON.stringify(name)}:${jsonText(member)}`)
    .join(',')}}`;
}

/** An object's JSON in pieces, after `lead`. Each member that is an async iterable becomes an array. */
export async function* jsonPieces(value: object, lead = ''): AsyncGenerator<string> {
  if (!Object.values(value).some(isAsyncIterable)) return yield lead + jsonText(value);
  let text = `${lead}{`;
  for (const [index, [name, member]] of membersOf(value).entries()) {
    text += `${index > 0 ? ',' : ''}${JSON.stringify(name)}:`;
    if (!isAsyncIterable(member)) {
      text += jsonText(member);
      continue;
    }
    let separator = '';
    text += '[';
    for await (const item of member) {
      yield text + separator + jsonText(item);
      [text, separator] = ['', ','];
    }
    text += ']';
  }
  yield `${text}}`;
}

function membersOf(value: object): [string, unknown][] {
  return Object.entries(value).filter(([, member]) => member !== undefined);
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

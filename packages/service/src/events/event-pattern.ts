type Fields = Readonly<Record<string, unknown>>;
type Test = (value: unknown) => boolean;

/**
 * Turns an EventBridge pattern into a test of events, for where there is no EventBridge. It knows exact values,
 * `prefix`, `suffix`, `wildcard`, `exists` and `anything-but`, and throws for any other operator rather than guess.
 */
export function compilePattern(pattern: Fields): Test {
  const tests = Object.entries(pattern).map(([path, wanted]): Test => {
    const [name = '', ...rest] = path.split('.');
    const test = fieldTest(name, rest.length === 0 ? wanted : { [rest.join('.')]: wanted });
    return (event) => test(isFields(event) ? fieldOf(event, name) : undefined);
  });
  if (tests.length === 0) throw unsupported(pattern);
  return (event) => membersOf(event).some((member) => tests.every((test) => test(member)));
}

/** In an event as in a pattern, the key `a.b` is `b` inside `a`. */
function fieldOf(event: Fields, name: string): unknown {
  const own = Object.hasOwn(event, name) ? event[name] : undefined;
  const dotted = Object.keys(event).filter((key) => key.startsWith(`${name}.`));
  if (dotted.length === 0) return own;
  const inner = Object.fromEntries(dotted.map((key) => [key.slice(name.length + 1), event[key]]));
  if (own === undefined) return inner;
  return membersOf(own).map((member) => (isFields(member) ? { ...member, ...inner } : [member, inner]));
}

function fieldTest(name: string, wanted: unknown): Test {
  if (isFields(wanted)) return compilePattern(wanted);
  if (name === '$or' || !Array.isArray(wanted) || wanted.length === 0) throw unsupported({ [name]: wanted });
  const choices = wanted.map(valueTest);
  // Operators see only leaves, so an object counts as absent.
  return (value) =>
    membersOf(value).some((member) => choices.some((test) => test(isFields(member) ? undefined : member)));
}

function valueTest(choice: unknown): Test {
  if (isLiteral(choice)) return (value) => value === choice;
  const [operator, operand] = operationOf(choice);
  if (operator === 'exists' && typeof operand === 'boolean')
    return (value) => (value !== undefined) === operand;
  if (operator !== 'anything-but') return textTest(operator, operand, choice);
  const excluded = exclusions(operand, choice);
  return (value) => value !== undefined && !excluded.some((test) => test(value));
}

/** `anything-but` takes values, or one operator on texts. Either may be a list. */
function exclusions(operand: unknown, choice: unknown): Test[] {
  const [operator, operands = operand] = operationOf(operand);
  const members = [operands].flat();
  if (members.length === 0 || !members.every(isLiteral)) throw unsupported(choice);
  return members.map((member) =>
    operator === undefined ? valueTest(member) : textTest(operator, member, choice),
  );
}

function operationOf(choice: unknown): [operator?: string, operand?: unknown] {
  const [only, ...others] = isFields(choice) ? Object.entries(choice) : [];
  return only && others.length === 0 ? only : [];
}

function textTest(operator: string | undefined, operand: unknown, choice: unknown): Test {
  if (typeof operand !== 'string') throw unsupported(choice);
  if (operator === 'prefix') return piecesTest([operand, '']);
  if (operator === 'suffix') return piecesTest(['', operand]);
  // EventBridge refuses two stars together, and gives a backslash a meaning that is not imitated here.
  if (operator !== 'wildcard' || /\*\*|\\/.test(operand)) throw unsupported(choice);
  return operand.includes('*') ? piecesTest(operand.split('*')) : valueTest(operand);
}

/** Whether a text is these pieces with anything between them. A regular expression could backtrack for long. */
function piecesTest([first = '', ...middle]: readonly string[]): Test {
  const last = middle.pop() ?? '';
  return (value) => {
    if (typeof value !== 'string' || !value.startsWith(first)) return false;
    let offset = first.length;
    for (const piece of middle) {
      const found = value.indexOf(piece, offset);
      if (found === -1) return false;
      offset = found + piece.length;
    }
    return value.slice(offset).endsWith(last);
  };
}

/** A list in an event matches if any of its members does, and an empty one counts as absent. */
function membersOf(value: unknown): unknown[] {
  const members = [value].flat(Number.POSITIVE_INFINITY);
  return members.length === 0 ? [undefined] : members;
}

function isLiteral(value: unknown): boolean {
  return value === null || ['string', 'number', 'boolean'].includes(typeof value);
}

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function unsupported(part: unknown): Error {
  return new Error(
    `Baler cannot match ${JSON.stringify(part)} in an event pattern. ` +
      'Use lists of exact values, "prefix", "suffix", "wildcard", "exists" or "anything-but".',
  );
}

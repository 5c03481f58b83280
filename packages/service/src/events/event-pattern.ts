type Fields = Readonly<Record<string, unknown>>;
type Test = (value: unknown) => boolean;

/**
 * Turns an EventBridge pattern into a test of events, for where there is no EventBridge. It knows exact values,
 * `prefix`, `suffix`, `exists` and `anything-but`, and throws for any other operator rather than guess.
 */
export function compilePattern(pattern: Fields): Test {
  const tests = Object.entries(pattern).map(([name, wanted]): Test => {
    const test = fieldTest(name, wanted);
    return (event) => test(isFields(event) && Object.hasOwn(event, name) ? event[name] : undefined);
  });
  if (tests.length === 0) throw unsupported(pattern);
  return (event) => membersOf(event).some((member) => tests.every((test) => test(member)));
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
  const [only, ...others] = isFields(choice) ? Object.entries(choice) : [];
  const [operator, operand] = only && others.length === 0 ? only : [];
  if (operator === 'prefix' && typeof operand === 'string')
    return (value) => typeof value === 'string' && value.startsWith(operand);
  if (operator === 'suffix' && typeof operand === 'string')
    return (value) => typeof value === 'string' && value.endsWith(operand);
  if (operator === 'exists' && typeof operand === 'boolean')
    return (value) => (value !== undefined) === operand;
  if (operator === 'anything-but' && isExclusion(operand)) {
    const excluded = [operand].flat().map(valueTest);
    return (value) => value !== undefined && !excluded.some((test) => test(value));
  }
  throw unsupported(choice);
}

function isExclusion(operand: unknown): boolean {
  return isFields(operand) ? 'prefix' in operand || 'suffix' in operand : [operand].flat().every(isLiteral);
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
      'Use lists of exact values, "prefix", "suffix", "exists" or "anything-but".',
  );
}

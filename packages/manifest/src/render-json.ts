import { unicodeEscape } from './format-error.ts';
import { isJsonArray, type JsonValue, wellFormed } from './json-value.ts';
import { compareCodePoints } from './logical-key.ts';

interface Style {
  readonly comma: string;
  readonly colon: string;
  readonly sortKeys: boolean;
  readonly nonFiniteAsNull?: true;
  readonly string: (text: string) => string;
}

const NEEDS_NO_ESCAPE = /^[ !#-[\]-~]*$/;

export function manifestString(text: string): string {
  return NEEDS_NO_ESCAPE.test(text) ? `"${text}"` : JSON.stringify(wellFormed(text));
}

export function canonicalString(text: string): string {
  if (NEEDS_NO_ESCAPE.test(text)) return `"${text}"`;
  return JSON.stringify(wellFormed(text)).replace(/[\u007f-\uffff]/g, unicodeEscape);
}

const MANIFEST: Style = { comma: ', ', colon: ': ', sortKeys: false, string: manifestString };
const CANONICAL: Style = { comma: ',', colon: ':', sortKeys: true, string: canonicalString };

/** The text in a manifest: Python's `json.dumps(value, ensure_ascii=False)`. */
export function manifestJson(value: JsonValue): string {
  return render(value, MANIFEST);
}

/** As `manifestJson`, for readers other than Python: NaN and the infinities of an old manifest become null. */
export function strictJson(value: JsonValue): string {
  return render(value, { ...MANIFEST, nonFiniteAsNull: true });
}

/** The text that is hashed: Python's `json.dumps(value, sort_keys=True, separators=(',', ':'))`. */
export function canonicalJson(value: JsonValue): string {
  return render(value, CANONICAL);
}

/** A list or an object that is being written. A list's members have numbers for keys. */
interface OpenContainer {
  readonly members: Iterator<[key: string | number, member: JsonValue]>;
  readonly closer: string;
  separator: string;
}

/** Does not recurse, so whatever `parseJson` can read can also be hashed and written. */
function render(value: JsonValue, style: Style): string {
  const open: OpenContainer[] = [];
  let text = startValue(value, open, style);
  for (let parent = open.at(-1); parent !== undefined; parent = open.at(-1)) {
    const next = parent.members.next();
    if (next.done) {
      text += parent.closer;
      open.pop();
    } else {
      const [key, member] = next.value;
      const label = typeof key === 'string' ? style.string(key) + style.colon : '';
      text += parent.separator + label + startValue(member, open, style);
      parent.separator = style.comma;
    }
  }
  return text;
}

/** A scalar's whole text, or the opening bracket of a container, which joins `open`. */
function startValue(value: JsonValue, open: OpenContainer[], style: Style): string {
  if (typeof value === 'string') return style.string(value);
  if (typeof value === 'number')
    return style.nonFiniteAsNull && !Number.isFinite(value) ? 'null' : pythonFloat(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (isJsonArray(value)) {
    open.push({ members: value.entries(), closer: ']', separator: '' });
    return '[';
  }
  if (value.size === 0) return '{}';
  const members = [...value];
  if (style.sortKeys) members.sort(([a], [b]) => compareCodePoints(a, b));
  open.push({ members: members.values(), closer: '}', separator: '' });
  return '{';
}

/** Python's `repr`: the same digits as JavaScript, but it turns to an exponent at other sizes. */
function pythonFloat(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const magnitude = Math.abs(value);
  if (magnitude >= 1e-4 && magnitude < 1e16) return Number.isInteger(value) ? `${value}.0` : String(value);
  return value.toExponential().replace(/e([+-])(\d)$/, (_, sign, digit) => `e${sign}0${digit}`);
}

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  canonicalJson,
  decodeText,
  fromPlainJson,
  manifestJson,
  parseJson,
  parseStoredJson,
  strictJson,
  toPlainJson,
} from './index.ts';

const seeded = { seed: 20_261, numRuns: 300 };
const text = fc.string({ unit: 'binary', maxLength: 6 });
const { value: jsonValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      fc.constant(null),
      fc.boolean(),
      text,
      fc.bigInt(),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
    ),
    fc.array(tie('value'), { maxLength: 4 }),
    fc
      .array(fc.tuple(fc.oneof(text, fc.constantFrom('__proto__', '10', '2')), tie('value')), {
        maxLength: 4,
      })
      .map((members) => new Map(members)),
  ),
}));

function reversedKeys(value) {
  if (Array.isArray(value)) return value.map(reversedKeys);
  if (!(value instanceof Map)) return value;
  return new Map([...value].reverse().map(([key, member]) => [key, reversedKeys(member)]));
}

const refusal = (kind, message) =>
  expect.objectContaining({ name: 'FormatError', kind, message: expect.stringMatching(message) });

describe('rendering', () => {
  it('reads both renderings back as the same value', () => {
    fc.assert(
      fc.property(jsonValue, (value) => {
        expect(parseJson(canonicalJson(value))).toEqual(value);
        expect(parseJson(manifestJson(value))).toEqual(value);
        expect(manifestJson(parseJson(manifestJson(value)))).toBe(manifestJson(value));
      }),
      seeded,
    );
  });

  it('gives printable ASCII that does not depend on key order', () => {
    fc.assert(
      fc.property(jsonValue, (value) => {
        expect(canonicalJson(value)).toMatch(/^[ -~]+$/);
        expect(canonicalJson(reversedKeys(value))).toBe(canonicalJson(value));
      }),
      seeded,
    );
  });

  it.each(['\ud800', new Map([['\udc00', null]])])('refuses %o', (value) => {
    expect(() => manifestJson(value)).toThrow(refusal('invalid', /./));
    expect(() => canonicalJson(value)).toThrow(refusal('invalid', /./));
  });
});

describe('parseJson', () => {
  const edited = '\ufeff{\r\n  // depth\r\n  "x": [30, /* fold */ 1.0,],\r\n}\r\n';

  it('accepts a BOM, comments and trailing commas only when lenient', () => {
    expect(manifestJson(parseJson(edited, { lenient: true }))).toBe('{"x": [30, 1.0]}');
    for (const strictlyBad of ['\ufeff{}', '{} // c', '[1,]', '{"a":1,}']) {
      expect(() => parseJson(strictlyBad)).toThrow(refusal('syntax', /line 1/));
    }
  });

  it.each([
    ['{\r\n  "a": 1\r\n  "b": 2}', /line 3, column 3\. Put a comma/],
    ['{“a”: 1}', /line 1, column 2\. .*straight double quotes/],
    ['{"path": "C:\\data"}', /column 10\. Write a backslash/],
    ['```json\n{}\n```', /Markdown fence/],
    ['{\u00a0"a": 1}', /column 2\. Remove this invisible/],
    ['{"a": 1', /end of text.*Close the object/],
    [' \n', /Write a value/],
  ])('says where %j goes wrong and what to do', (source, message) => {
    expect(() => parseJson(source)).toThrow(refusal('syntax', message));
  });

  it('refuses deep nesting without overflowing the stack', () => {
    const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
    expect(manifestJson(parseJson(nested(100)))).toBe(nested(100));
    expect(() => parseJson(nested(101))).toThrow(refusal('limit', /100 levels/));
    expect(() => parseJson(nested(500_000))).toThrow(refusal('limit', /levels/));
  });

  it('keeps integers of up to 4,300 digits', () => {
    expect(parseJson(`-1${'0'.repeat(4299)}`)).toBe(-(10n ** 4299n));
    expect(() => parseJson('1'.repeat(4301))).toThrow(refusal('limit', /4300 digits/));
  });
});

describe('plain JSON', () => {
  it('keeps "__proto__" as an ordinary key both ways', () => {
    const source = '{"__proto__":{"admin":true}}';
    const plain = toPlainJson(parseJson(source));
    expect(plain.admin).toBeUndefined();
    expect(JSON.stringify(plain)).toBe(source);
    expect(canonicalJson(fromPlainJson(plain))).toBe(source);
  });

  it('makes whole numbers integers and leaves out undefined', () => {
    const value = fromPlainJson({ a: 2, b: 2.5, c: 1e21, d: undefined, e: [-0] });
    expect(manifestJson(value)).toBe('{"a": 2, "b": 2.5, "c": 1e+21, "e": [0]}');
  });

  it('converts 1,000 levels and refuses more', () => {
    const nested = (depth) => parseJson(`${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`, { maxDepth: depth });
    expect(canonicalJson(fromPlainJson(toPlainJson(nested(1000))))).toBe(canonicalJson(nested(1000)));
    expect(() => toPlainJson(nested(1001))).toThrow(refusal('limit', /1000 levels/));
  });

  it('refuses what JSON cannot hold', () => {
    const cycle = [];
    cycle.push(cycle);
    expect(() => fromPlainJson(cycle)).toThrow(refusal('limit', /levels/));
    for (const plain of [new Date(0), new Map(), [undefined], Number.NaN, () => 1]) {
      expect(() => fromPlainJson(plain)).toThrow(refusal('invalid', /cannot hold/));
    }
  });
});

describe('decodeText', () => {
  const utf32 = (source) => Buffer.from(Uint32Array.from(source, (point) => point.codePointAt(0)).buffer);
  const utf16 = (source) => Buffer.from(source, 'utf16le');

  it.each([
    ['UTF-8', (source) => Buffer.from(source)],
    ['UTF-8 with a BOM', (source) => Buffer.from(`\ufeff${source}`)],
    ['UTF-16LE with a BOM', (source) => utf16(`\ufeff${source}`)],
    ['UTF-16BE with a BOM', (source) => utf16(`\ufeff${source}`).swap16()],
    ['a string with a BOM', (source) => `\ufeff${source}`],
  ])('reads %s', (_, encode) => {
    for (const source of ['{"é": "😀\ufffd"}', '1', '']) expect(decodeText(encode(source))).toBe(source);
  });

  it.each([
    ['UTF-16LE without a BOM', utf16],
    ['UTF-16BE without a BOM', (source) => utf16(source).swap16()],
    ['UTF-32LE', utf32],
    ['UTF-32BE', (source) => utf32(source).swap32()],
    ['UTF-32LE with a BOM', (source) => utf32(`\ufeff${source}`)],
    ['UTF-32BE with a BOM', (source) => utf32(`\ufeff${source}`).swap32()],
  ])('refuses %s, and names the cause', (_, encode) => {
    for (const source of ['{"é": "😀"}', '1']) {
      expect(() => decodeText(encode(source))).toThrow(
        refusal('syntax', /UTF-32, or of UTF-16 without a byte order mark.*save as UTF-8/),
      );
    }
  });

  it.each([
    [Buffer.from('{\n "µl": 1}', 'latin1'), /UTF-8 at line 2, column 3 \(byte 5\).*save as UTF-8/],
    [Buffer.from('"naïve"', 'latin1'), /UTF-8 at line 1, column 4 \(byte 4\)/],
    [Buffer.from('\ufeff"\ud800"', 'utf16le'), /UTF-16LE at line 1, column 2/],
    [utf16('\ufeff{}').subarray(0, 5), /UTF-16LE at line 1, column 2/],
  ])('says where bad bytes are (%#)', (bytes, message) => {
    expect(() => decodeText(bytes)).toThrow(refusal('syntax', message));
  });
});

it("reads and writes the NaN and infinities of a stored manifest as Python does, and of nobody else's JSON", () => {
  const stored = '{"a": [NaN, -Infinity, 1], "b": Infinity}';
  expect(manifestJson(parseStoredJson(stored))).toBe(stored);
  expect(strictJson(parseStoredJson(stored))).toBe('{"a": [null, null, 1], "b": null}');
  expect(() => parseJson(stored)).toThrow('JSON cannot hold NaN');
});

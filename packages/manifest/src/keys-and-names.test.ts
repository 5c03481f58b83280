import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import names from '../../../test/vectors/names.json' with { type: 'json' };
import physicalKeys from '../../../test/vectors/physical-keys.json' with { type: 'json' };
import {
  compareCodePoints,
  compareLogicalKeys,
  FormatError,
  formatPackageUri,
  formatPhysicalKey,
  inferPackageName,
  isTopHash,
  logicalKeyProblem,
  manifestKey,
  packageNameProblem,
  parsePackageUri,
  parsePhysicalKey,
  pointerKey,
} from './index.ts';

const seeded = { seed: 20_262, numRuns: 1000 };
const awkward = fc.constantFrom(...'//a0 !-.%+#?&=@:\0é\ud7ff\ue000～😀😁\u{10ffff}', '%2F');
const text = fc.oneof(fc.string({ unit: awkward }), fc.string({ unit: 'binary' }));
const filledText = text.filter((value) => value !== '');
const compareUtf8 = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

describe('order', () => {
  const relatedPair = fc.tuple(text, text, text).map(([start, a, b]) => [start + a, start + b]);

  it('compares code points as S3 compares UTF-8', () => {
    fc.assert(
      fc.property(relatedPair, ([a, b]) => Math.sign(compareCodePoints(a, b)) === compareUtf8(a, b)),
      seeded,
    );
  });

  it('compares logical keys segment by segment', () => {
    const bySegments = (a, b) => {
      if (a.length === 0 || b.length === 0) return Math.sign(a.length - b.length);
      return compareUtf8(a[0], b[0]) || bySegments(a.slice(1), b.slice(1));
    };
    fc.assert(
      fc.property(
        relatedPair,
        ([a, b]) => Math.sign(compareLogicalKeys(a, b)) === bySegments(a.split('/'), b.split('/')),
      ),
      seeded,
    );
  });
});

it.each([
  ['', 'is empty'],
  ['a//b', 'has an empty segment'],
  ['a/.', 'has a "." segment'],
  ['../a', 'has a ".." segment'],
  ['\ud800', 'is not valid Unicode'],
  ['.../.a/b./ /.\n', undefined],
])('says of the logical key %j: %s', (key, problem) => {
  expect(logicalKeyProblem(key)).toBe(problem);
});

describe('physical keys', () => {
  const fields = ({ bucket, key, version_id }) => ({ bucket, key, versionId: version_id ?? undefined });

  it.each(physicalKeys.cases)('writes and reads $url', (vector) => {
    expect(formatPhysicalKey(fields(vector))).toBe(vector.url);
    expect(parsePhysicalKey(vector.url)).toEqual(fields(vector));
  });

  it.each(physicalKeys.parse_only)('treats $url as quilt3 does', (vector) => {
    if (vector.expect.error) expect(() => parsePhysicalKey(vector.url)).toThrow(FormatError);
    else expect(parsePhysicalKey(vector.url)).toEqual(fields(vector.expect));
  });

  it('refuses escapes that are not UTF-8', () => {
    expect(() => parsePhysicalKey('s3://b/caf%E9')).toThrow(/not UTF-8/);
  });

  it('survives a round trip', () => {
    const key = fc.record({
      bucket: fc.constant('b'),
      key: text,
      versionId: fc.option(filledText, { nil: undefined }),
    });
    fc.assert(
      fc.property(key, (value) => void expect(parsePhysicalKey(formatPhysicalKey(value))).toEqual(value)),
      seeded,
    );
  });
});

describe('package names', () => {
  it.each(names.cases)('infers $name from $prefix', ({ prefix, name }) => {
    expect(inferPackageName(prefix)).toBe(name);
  });

  it.each(names.validity)('judges $name valid: $valid', ({ name, valid }) => {
    expect(packageNameProblem(name) === undefined).toBe(valid);
  });

  it('allows the longest name whose pointer fits an S3 key', () => {
    const longest = `a/${'é'.repeat(494)}b`;
    expect(Buffer.byteLength(pointerKey(longest, 1_800_000_000))).toBe(1024);
    expect(packageNameProblem(longest)).toBeUndefined();
    expect(packageNameProblem(`${longest}b`)).toMatch(/992 bytes/);
  });

  it('leaves out letters newer than Unicode 15.1', () => {
    expect(packageNameProblem('a/\u{10d4a}')).toMatch(/contains/);
    expect(inferPackageName('a/x\u{10d4a}/')).toBe('a/x-');
  });
});

describe('package URIs', () => {
  const topHash = '0123abcd'.repeat(8);

  it('keeps names and paths readable', () => {
    expect(formatPackageUri({ registry: 'b', name: 'runs/r1', topHash, path: 'qc/a b+c&d' })).toBe(
      `quilt+s3://b#package=runs/r1@${topHash}&path=qc/a%20b%2Bc%26d`,
    );
  });

  it('reads form encoding and short hashes', () => {
    const ref = parsePackageUri('quilt+s3://b/#path=a+b&package=runs%2Fr1%400123AB');
    expect(ref).toEqual({ registry: 'b', name: 'runs/r1', topHash: '0123ab', path: 'a b' });
  });

  it.each([
    ['s3://b#package=a/b', /does not start/],
    ['quilt+s3://b/folder#package=a/b', /does not start/],
    ['quilt+s3://b#path=x', /package name/],
    ['quilt+s3://b#package=a/b@123', /6 to 64/],
    ['quilt+s3://b#package=a/b:../x', /tag/],
    ['quilt+s3://b#package=a/b&package=c/d', /twice/],
  ])('refuses %s', (uri, message) => {
    expect(() => parsePackageUri(uri)).toThrow(message);
  });

  it('survives a round trip', () => {
    const place = fc.record(
      {
        registry: fc.constant('lab.data-1'),
        name: text.map(inferPackageName),
        path: filledText,
        catalog: filledText,
      },
      { requiredKeys: ['registry', 'name'] },
    );
    const revision = fc.constantFrom(
      {},
      { topHash },
      { topHash: 'abc123' },
      { tag: 'latest' },
      { tag: '1800000000' },
    );
    fc.assert(
      fc.property(place, revision, (where, when) => {
        expect(parsePackageUri(formatPackageUri({ ...where, ...when }))).toEqual({ ...where, ...when });
      }),
      seeded,
    );
  });

  it('lays out a registry as Quilt does', () => {
    expect(manifestKey(topHash)).toBe(`.quilt/packages/${topHash}`);
    expect(pointerKey('a/b', 'latest')).toBe('.quilt/named_packages/a/b/latest');
    expect([topHash, `${topHash}\n`, topHash.toUpperCase()].map(isTopHash)).toEqual([true, false, false]);
  });
});

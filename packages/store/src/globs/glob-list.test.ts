import fc from 'fast-check';
import picomatch from 'picomatch';
import { describe, expect, it } from 'vitest';
import { refusalOf } from '../../../../test/support/refusal.ts';
import { GlobList, keyFilter, MAX_GLOB_LENGTH, MAX_GLOBS, MAX_PLAIN_PATHS } from './glob-list.ts';

describe('keyFilter', () => {
  it.each([
    ['*.bam', ['a.bam', 'x/y/a.bam', '.bam', '.x/.a.bam', 'a\nb.bam', 'a\\b.bam'], ['a.bam.bai', 'a.BAM']],
    ['/*.bam', ['a.bam'], ['x/a.bam']],
    ['./*.bam', ['a.bam'], ['x/a.bam']],
    ['**/*.bam', ['a.bam', 'x/y/a.bam'], ['a.bai']],
    ['work/', ['work/a', 'x/work/a/b'], ['work', 'work2/a', 'homework/a']],
    ['/work/', ['work/a'], ['work', 'x/work/a']],
    ['work/**', ['work/a', 'work/.x/b', 'work//b'], ['work', 'x/work/a']],
    ['work', ['work', 'work/a', 'x/work/a'], ['work2']],
    ['a/b', ['a/b', 'a/b/c'], ['x/a/b', 'a/bc', 'a', '/a/b']],
    ['[ab]c[de]', ['ace'], ['c', '[ab]c[de]']],
    ['*.zarr', ['img.zarr/0/.zarray'], ['zarr/0']],
    ['data/*.csv', ['data/a.csv'], ['data/x/a.csv', 'x/data/a.csv']],
    ['a/**/z', ['a/z', 'a/b/c/z'], ['a/bz']],
    ['**', ['a', '.x/b'], []],
    ['S?.txt', ['S1.txt', 'S😀.txt', 'S\n.txt'], ['S.txt', 'S/.txt']],
    ['S[1-3x].txt', ['S2.txt', 'Sx.txt'], ['S4.txt', 'S-.txt']],
    ['S[!1].txt', ['S2.txt'], ['S1.txt']],
    ['*.{bam,cram}{,.bai}', ['a.bam', 'a.cram.bai'], ['a.bai']],
    ['{logs/,/top.{a,b}}', ['x/logs/1', 'top.b'], ['x/top.a']],
    ['copy (1)+$^|.txt', ['copy (1)+$^|.txt'], ['copy 1.txt']],
    ['x\\[1\\]\\*\\\\', ['x[1]*\\'], ['x1a\\']],
    ['{id}[', ['{id}['], ['id[']],
    ['\\!a', ['!a'], ['b']],
  ])('applies %j', (glob, matching, others) => {
    const keys = [...matching, ...others];
    expect(keys.filter(keyFilter([glob], []))).toEqual(matching);
    expect(keys.filter(keyFilter([], [glob]))).toEqual(others);
  });

  it('takes plates that are listed file by file, and says which paths matched nothing', () => {
    const paths = Array.from({ length: MAX_PLAIN_PATHS - 2 }, (_, well) => `plate/${well}.tif`);
    const list = new GlobList('include', [...paths, '{notes,docs}/', '*.log']);
    const keys = [...paths.slice(1), 'x/docs/a.txt'];
    expect([...keys, 'plate/x.tif', 'x/plate/1.tif'].filter((key) => list.matches(key))).toEqual(keys);
    for (const key of keys) list.see(key);
    expect(list.unmatched).toEqual(['plate/0.tif', '*.log']);
  });

  it('lets exclude win', () => {
    const keys = ['a.bam', 'a.vcf', 'a.log', 'work/b.bam'];
    expect(keys.filter(keyFilter(['*.bam', '*.vcf'], ['work/']))).toEqual(['a.bam', 'a.vcf']);
  });

  it('agrees with picomatch on a key or one of its folders', () => {
    const word = (...units) => fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: 3 });
    const segment = word('a', 'b', '*', '?', '[ab]', '[^a]', '{a,bb}').filter((text) => !text.includes('**'));
    const globs = fc.tuple(fc.array(fc.oneof(segment, fc.constant('**')), { maxLength: 2 }), segment);
    const keys = fc.array(word('a', 'b', 'c'), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(globs, keys, ([folders, last], key) => {
        const glob = [...folders, last].join('/');
        const isMatch = picomatch(glob, { dot: true });
        const expected = key.some((_, index) => isMatch(key.slice(0, index + 1).join('/')));
        expect(keyFilter([`/${glob}`], [])(key.join('/'))).toBe(expected);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it('answers for globs on which a backtracking matcher would never finish', () => {
    const keep = keyFilter([`${'*a'.repeat(200)}b`, `${'**/a/'.repeat(100)}b`], []);
    expect(keep('a'.repeat(1024))).toBe(false);
    expect(keep(`${'a/'.repeat(500)}a`)).toBe(false);
  });

  it.each([
    '',
    '/',
    'a//b',
    '../a',
    's3://lab/a/*',
    '!*.log',
    'S{1..9}',
    '[[:digit:]]',
    '*.@(a|b)',
    'work\\',
  ])('refuses %j, which would silently match nothing', async (glob) => {
    const error = await refusalOf(() => keyFilter([], [glob]));
    expect(error.code).toBe('InvalidRequest');
    expect(error.message).toContain(`${JSON.stringify(glob)} in "exclude"`);
  });

  it.each([
    ['too many globs', Array(MAX_GLOBS + 1).fill('a*')],
    ['too many paths', Array(MAX_PLAIN_PATHS + 1).fill('a')],
    ['too many choices', ['{a,b}'.repeat(100)]],
    ['too long a glob', ['a'.repeat(MAX_GLOB_LENGTH + 1)]],
  ])('refuses %s', async (_fault, globs) => {
    expect((await refusalOf(() => keyFilter(globs, []))).code).toBe('LimitExceeded');
  });
});

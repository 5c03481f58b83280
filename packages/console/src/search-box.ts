import type { FindQuery } from '@baler/registry/search';

/** Perhaps a flag of `baler find` and a colon, and then a word, or several in double quotes. */
const TERM = /(?:(meta|file|file-meta|pins|hash|since|until):)?(?:["“]([^"”]*)["”]?|(\S*))/g;

/** What is typed into the one search box. Every term must hold. */
export function queryOfBox(typed: string): FindQuery {
  // A pasted location can hold spaces.
  if (/^\s*s3:\/\//i.test(typed)) return { pins: typed.trim() };
  const terms = [...typed.replace(/quilt\+s3:\S*?package=([\w/-]+)\S*/g, '$1').matchAll(TERM)];
  const all = (flag?: string): string[] =>
    terms.flatMap(([, name, quoted, bare]) => (name === flag && (quoted ?? bare)) || []);
  return {
    text: all(),
    meta: all('meta'),
    file: all('file'),
    fileMeta: all('file-meta'),
    pins: all('pins'),
    hash: all('hash'),
    since: all('since').at(-1),
    until: all('until').at(-1),
  };
}

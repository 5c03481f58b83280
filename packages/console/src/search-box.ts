import type { FindQuery } from '@baler/registry/search';

/** A flag of `baler find`, a colon and a value, which is in double quotes if it holds a space. */
const CONDITION = /(?<!\S)(meta|file|file-meta|pins|hash|since|until):(?:["“]([^"”]*)["”]?|(\S*))/g;

/** What is typed into the one search box. Whatever is not a condition is the text. */
export function queryOfBox(typed: string): FindQuery {
  const conditions = [...typed.matchAll(CONDITION)];
  const all = (flag: string): string[] =>
    conditions.flatMap(([, name, quoted, bare]) => (name === flag && (quoted ?? bare)) || []);
  const words = typed.replace(CONDITION, '\0').split('\0');
  return {
    text: words.flatMap((word) => word.trim() || []).join(' '),
    meta: all('meta'),
    file: all('file'),
    fileMeta: all('file-meta'),
    pins: all('pins'),
    hash: all('hash'),
    since: all('since').at(-1),
    until: all('until').at(-1),
  };
}

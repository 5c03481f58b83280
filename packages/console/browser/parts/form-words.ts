import type { Problem } from '@baler/console/api-types';

/** A setting as a message names it: in quotes, or before a colon with the number of a list's item. */
const NAMED = /"([a-z_]+)"|(?<=^|[.;] )([a-z_]+)(?:\.(\d+))?: /g;

/** The server names settings as a request spells them. This puts in what the form calls them. */
export function inFormWords(
  problem: Problem | undefined,
  labels: Readonly<Record<string, string>>,
): Problem | undefined {
  const message = problem?.message.replace(NAMED, (whole, quoted?: string, bare?: string, item?: string) => {
    const name = quoted ?? bare ?? '';
    if (!Object.hasOwn(labels, name)) return whole;
    const line = item === undefined ? '' : `, line ${Number(item) + 1}`;
    return `“${labels[name]}”${line}${bare ? ': ' : ''}`;
  });
  return problem && { ...problem, message: message?.replace(/\bset (“[^”]+”) to true/g, 'tick $1') ?? '' };
}

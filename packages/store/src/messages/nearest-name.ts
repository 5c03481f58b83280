import { distance } from 'fastest-levenshtein';

/** The known name that `typed` most resembles, unless more than half of it would have to change. */
export function nearestName(typed: string, known: readonly string[]): string | undefined {
  const wanted = letters(typed);
  let nearest: string | undefined;
  let best = 0.5;
  for (const name of known) {
    const candidate = letters(name);
    const changed = distance(wanted, candidate) / Math.max(wanted.length, candidate.length);
    // "name" for "package_name" is many edits away, yet plain to a reader.
    const score = wanted.length >= 4 && candidate.includes(wanted) ? changed / 2 : changed;
    if (score < best) [nearest, best] = [name, score];
  }
  return nearest;
}

function letters(name: string): string {
  return name.slice(0, 100).toLowerCase().replace(/[-_ ]/g, '');
}

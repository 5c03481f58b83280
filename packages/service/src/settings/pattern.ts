import { excerpt, type Folder, REGISTRY_PREFIX } from '@baler/store';
import { folderAt } from './prefix.ts';

// A pattern is a prefix in which a segment may be a `{part}`, as in s3://raw/{project}/{sample}/.

const PART = /^\{([\p{L}_][\p{L}\p{N}_-]*)\}$/u;

/** Takes what `prefixUri` gave. */
export function patternProblem(pattern: string): string | undefined {
  const { bucket, prefix } = folderAt(pattern);
  const subject = `The pattern ${excerpt(pattern)}`;
  if (bucket.startsWith('{')) return `${subject} must name its bucket. Add a recipe for each.`;
  if (prefix.startsWith(REGISTRY_PREFIX))
    return `${subject} is in the bucket's registry. Name folders that hold data.`;
  const broken = segmentsOf(prefix).find((segment) => /[{}]/.test(segment) && !PART.test(segment));
  if (broken !== undefined)
    return `${subject} has ${excerpt(broken)}, but a part is one whole segment, named with letters, digits, "_" and "-". Write it as in {sample}.`;
  const parts = partsOf(pattern);
  const repeated = parts.find((part, index) => parts.indexOf(part) < index);
  return repeated && `${subject} has {${repeated}} twice. Rename one.`;
}

export function partsOf(pattern: string): string[] {
  return segmentsOf(folderAt(pattern).prefix).flatMap((segment) => PART.exec(segment)?.[1] ?? []);
}

/** With "*" for each part. No prefix holds that character. */
export function withWildcards(pattern: string): string {
  return pattern
    .split('/')
    .map((segment) => segment.replace(PART, '*'))
    .join('/');
}

/** The value of each part, if the folder is one that the pattern names or lies inside one. */
export function matchPattern(pattern: string, folder: Folder): Map<string, string> | undefined {
  const { bucket, prefix } = folderAt(pattern);
  const given = segmentsOf(folder.prefix);
  const values = new Map<string, string>();
  for (const [index, segment] of segmentsOf(prefix).entries()) {
    const [part, value] = [PART.exec(segment)?.[1], given[index]];
    if (!value || (part === undefined && segment !== value)) return undefined;
    if (part !== undefined) values.set(part, value);
  }
  return bucket === folder.bucket ? values : undefined;
}

/** Longest first: more segments, and then more of them spelled out. */
export function byLength(a: string, b: string): number {
  const depthOf = (pattern: string): number => segmentsOf(folderAt(pattern).prefix).length;
  return depthOf(b) - depthOf(a) || partsOf(a).length - partsOf(b).length;
}

/** Whether some folder matches both. A plain prefix is a pattern too. */
export function overlap(a: string, b: string): boolean {
  const [first, second] = [folderAt(a), folderAt(b)];
  const others = segmentsOf(second.prefix);
  const agrees = (segment: string, other = segment): boolean =>
    segment === other || PART.test(segment) || PART.test(other);
  return (
    first.bucket === second.bucket &&
    segmentsOf(first.prefix).every((segment, index) => agrees(segment, others[index]))
  );
}

function segmentsOf(prefix: string): string[] {
  return prefix.split('/').slice(0, -1);
}

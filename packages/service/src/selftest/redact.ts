import { homedir, tmpdir } from 'node:os';

/** Begins the name of a run's folder, and is in the name of each of its packages. The docs' policy relies on it. */
export const RUN_MARK = 'baler-selftest-';

const PRIVATE: readonly (readonly [pattern: RegExp, replacement: string])[] = [
  [/arn:aws[^\s"]*/g, 'ARN'],
  [/https?:\/\/[^\s"]*/g, 'URL'],
  [/"s3:\/\/(?![^"]*baler-selftest-)[^"]*"/g, '"s3://BUCKET/…"'],
  [/s3:\/\/[\w.-]+/g, 's3://BUCKET'],
  // A package that is named after its folder has the prefix in its name.
  [/[^\s"/]*_(?=baler-selftest-)/g, 'PREFIX_'],
  [/[\w.+-]+@[\w-]+\.[\w.-]+/g, 'EMAIL'],
  [/\bA[A-Z]{2}A[A-Z0-9]{12,}\b/g, 'KEY'],
  [/\b\d{1,3}(\.\d{1,3}){3}\b/g, 'ADDRESS'],
  // A job's id can end in twelve digits.
  [/(?<!\d|-[0-9a-f]{4}-[0-9a-f]{4}-)\d{12}(?!\d)/g, 'ACCOUNT'],
];

/** Takes out of a message what names an account, a person or their data. AWS's refusals name all three. */
export function redact(text: string, prefix: string, buckets: readonly string[]): string {
  let safe = text;
  for (const spelt of prefix === '' ? [] : [prefix, encodeURI(prefix)])
    safe = safe.replaceAll(spelt + RUN_MARK, `PREFIX/${RUN_MARK}`);
  for (const [pattern, replacement] of PRIVATE) safe = safe.replace(pattern, replacement);
  for (const bucket of buckets)
    safe = safe.replaceAll(`"${bucket}"`, '"BUCKET"').replaceAll(`${bucket}.s3`, 'BUCKET.s3');
  for (const directory of [tmpdir(), homedir()])
    if (directory.length > 1) safe = safe.replaceAll(directory, 'DIRECTORY');
  return safe.replace(/\b(profile:?) (\S*["'[`][^"'\]`]+["'\]`])/gi, '$1 NAME');
}

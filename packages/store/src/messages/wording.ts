import { isJsonObject, type JsonValue } from '@baler/manifest';
import type * as z from 'zod';
import type { Warning } from './errors.ts';

const MAX_EXCERPT_LENGTH = 200;

/** Quotes text of any length, since a result has to fit in an event. */
export function excerpt(text: string): string {
  return quote(shorten(text));
}

export function shorten(text: string): string {
  return text.length > MAX_EXCERPT_LENGTH ? `${text.slice(0, MAX_EXCERPT_LENGTH).toWellFormed()}…` : text;
}

/** Completes "…, but it is". */
export function describeValue(value: JsonValue): string {
  if (typeof value === 'string') return `the text ${excerpt(value)}`;
  if (isJsonObject(value)) return 'an object';
  return Array.isArray(value) ? 'a list' : shorten(String(value));
}

/** Every fault that a schema found, as in "ignore.0: is empty; depth: is too large". */
export function describeIssues({ issues }: z.ZodError): string {
  return issues.map((issue) => [issue.path.join('.'), plainly(issue)].filter(Boolean).join(': ')).join('; ');
}

function plainly(issue: z.core.$ZodIssue): string {
  const unit = (origin: string): string => ({ string: ' characters', array: ' items' })[origin] ?? '';
  if (issue.code === 'too_big') return `can be at most ${issue.maximum}${unit(issue.origin)}`;
  if (issue.code === 'too_small') return `must be at least ${issue.minimum}${unit(issue.origin)}`;
  const isNoNumber = issue.code === 'invalid_type' && ['int', 'number'].includes(issue.expected);
  return isNoNumber ? 'must be a whole number' : issue.message;
}

/** Users' text inside a message: quoted, with control characters escaped so that it stays on one line. */
export function quote(text: string): string {
  return JSON.stringify(text);
}

/** `files` is the subject of the sentence, as in "The copies". */
export function unversionedWarning(files: string, bucket: string): Warning {
  const message = `${files} have no version id, so overwriting or deleting one can break this revision. Turn on versioning for the bucket ${quote(bucket)}.`;
  return { code: 'UnversionedBucket', message };
}

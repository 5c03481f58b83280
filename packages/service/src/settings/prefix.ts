import { displayFolder, excerpt, type Folder, quote } from '@baler/store';
import * as z from 'zod';
import { MAX_DEPTH } from '../limits.ts';

const SCHEME = 's3://';
const MAX_PREFIX_BYTES = 1024;

/** A folder spelled as the AWS CLI spells it, with no escapes. It comes out with its final "/". The bucket may be a CDK token. */
export const prefixUri = z
  .string()
  .superRefine((text, context) => {
    const message = prefixProblem(text);
    if (message !== undefined) context.addIssue({ code: 'custom', message });
  })
  .overwrite((text) => (text.endsWith('/') ? text : `${text}/`));

/** Takes what `prefixUri` gave. */
export function folderAt(uri: string): Folder {
  const slash = uri.indexOf('/', SCHEME.length);
  return { bucket: uri.slice(SCHEME.length, slash), prefix: uri.slice(slash + 1) };
}

export function depthOf(prefix: string): number {
  return prefix.split('/').length - 1;
}

export function depthProblem(root: Folder, depth: number): string | undefined {
  if (depth > MAX_DEPTH) return `The depth is ${depth}, and the limit is ${MAX_DEPTH}.`;
  const own = depthOf(root.prefix);
  if (depth >= own) return undefined;
  return (
    `The depth counts from the bucket's root, and ${quote(displayFolder(root))} is already ${own} deep, so ${depth} is too small. ` +
    `Give ${own + 1} for each folder in it, or ${own} for the prefix as one folder.`
  );
}

function prefixProblem(text: string): string | undefined {
  if (!text.startsWith(SCHEME) || !text.isWellFormed())
    return `${excerpt(text)} must look like s3://bucket/prefix/`;
  const { bucket, prefix } = folderAt(text.endsWith('/') ? text : `${text}/`);
  if (Buffer.byteLength(prefix) > MAX_PREFIX_BYTES) return `${excerpt(text)} is longer than any S3 key.`;
  if (/(^|\/)\//.test(prefix)) return `${excerpt(text)} has a doubled "/". Remove one.`;
  if (prefix.includes('*'))
    return `${excerpt(text)} holds a "*", but a prefix is not a glob. End it before that. A watch takes a depth, and a recipe takes a {part}.`;
  return bucket === '' ? `${excerpt(text)} names no bucket.` : undefined;
}

import type { Content } from '../disk/rows.ts';
import { notImplemented, Refusal } from '../http/refusal.ts';
import type { S3Request } from './request.ts';
import { type FoundObject, findVersion, noSuchKey } from './versions.ts';

export function preconditionFailed(): Refusal {
  return new Refusal(412, 'PreconditionFailed', 'At least one of the conditions did not hold.');
}

function hasEtag({ etag }: Content, list: string): boolean {
  return list.split(',').some((item) => ['*', etag].includes(item.trim().replaceAll('"', '')));
}

/** Call it in the same tick as the commit. A delete marker counts as no object. */
export function checkWriteConditions(request: S3Request): void {
  const [ifMatch, ifNoneMatch] = [request.headers.get('if-match'), request.headers.get('if-none-match')];
  if (ifNoneMatch !== undefined && ifNoneMatch !== '*')
    throw notImplemented('If-None-Match with an ETag on a write');
  const current = findVersion(request)?.content;
  if (ifMatch !== undefined && !current) throw noSuchKey(request);
  if (current && (ifNoneMatch || (ifMatch !== undefined && !hasEtag(current, ifMatch))))
    throw preconditionFailed();
}

/** Throws if the object is not the one wanted. False if the reader has it already. An ETag outranks a date. */
export function isWanted({ headers }: S3Request, { content, modifiedMs }: FoundObject, prefix = ''): boolean {
  const isNewerThan = (name: string): boolean | undefined => {
    const sinceMs = Date.parse(headers.get(prefix + name) ?? '');
    return Number.isNaN(sinceMs) ? undefined : modifiedMs >= sinceMs + 1000;
  };
  const [ifMatch, ifNoneMatch] = [headers.get(`${prefix}if-match`), headers.get(`${prefix}if-none-match`)];
  if (ifMatch === undefined ? isNewerThan('if-unmodified-since') : !hasEtag(content, ifMatch))
    throw preconditionFailed();
  return ifNoneMatch === undefined
    ? (isNewerThan('if-modified-since') ?? true)
    : !hasEtag(content, ifNoneMatch);
}

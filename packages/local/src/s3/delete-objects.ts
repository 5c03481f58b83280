import { childrenOf, textIn } from '@baler/aws/xml';
import { notImplemented, Refusal } from '../http/refusal.ts';
import { type Reply, type XmlFields, xmlReply } from '../http/reply.ts';
import { checkWriteConditions } from './conditions.ts';
import { bucketOf, documentOf, malformedXml, type S3Request } from './request.ts';
import { addVersion, findVersion, NULL_VERSION, type ObjectInDatabase } from './versions.ts';

const MAX_KEYS_PER_DELETE = 1000;

export function deleteObject(request: S3Request): Reply {
  checkWriteConditions(request);
  const versionId = request.query.get('versionId');
  const markerId = remove(request, versionId);
  return {
    status: 204,
    headers: { 'x-amz-version-id': markerId ?? versionId, 'x-amz-delete-marker': markerId && 'true' },
  };
}

export async function deleteObjects(request: S3Request): Promise<Reply> {
  const document = await documentOf(request, 'Delete');
  const objects = childrenOf(document, 'Object').map((object) => {
    const condition = ['ETag', 'LastModifiedTime', 'Size'].find((name) => textIn(object, name) !== undefined);
    if (condition) throw notImplemented(`a condition on ${condition} in a batch of deletes`);
    const Key = textIn(object, 'Key');
    if (!Key || Key.includes('\0')) throw malformedXml();
    return { Key, VersionId: textIn(object, 'VersionId') };
  });
  if (objects.length === 0 || objects.length > MAX_KEYS_PER_DELETE) throw malformedXml();
  const [deleted, errors]: [XmlFields[], XmlFields[]] = [[], []];
  for (const object of objects) {
    try {
      const markerId = remove({ ...request, key: object.Key }, object.VersionId);
      deleted.push({ ...object, DeleteMarker: markerId && true, DeleteMarkerVersionId: markerId });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      errors.push({ ...object, Code: error.code, Message: error.message });
    }
  }
  return xmlReply('DeleteResult', {
    Deleted: textIn(document, 'Quiet') === 'true' ? [] : deleted,
    Error: errors,
  });
}

/** Gives the id of the delete marker that it added or removed, if any. */
function remove(object: ObjectInDatabase, versionId: string | undefined): string | undefined {
  const { db } = object;
  if (versionId === undefined && bucketOf(object).versioning) {
    const { version, changes } = addVersion(object, undefined);
    db.commit(changes);
    return version.id;
  }
  const found = findVersion(object, versionId ?? NULL_VERSION);
  if (!found) return undefined;
  if (found.content?.legalHold)
    throw new Refusal(403, 'AccessDenied', 'That version is under a legal hold. Lift the hold first.');
  db.commit([db.versions.remove(found.rowKey)]);
  return found.content ? undefined : found.id;
}

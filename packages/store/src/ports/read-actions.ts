/** What IAM must allow for a job to read a source, on the bucket and on its objects. */
export const READ_ACTIONS = {
  bucket: ['s3:ListBucket', 's3:ListBucketVersions', 's3:GetBucketVersioning'],
  objects: ['s3:GetObject', 's3:GetObjectVersion', 's3:GetObjectAttributes', 's3:GetObjectVersionAttributes'],
};

export const S3_EMITTER = 'aws.s3';
export const OBJECT_CREATED = 'Object Created';

/** What a key in an S3 event means if it is form-encoded. A key that cannot be so is returned as it is. */
export function formDecoded(key: string): string {
  try {
    return decodeURIComponent(key.replaceAll('+', ' '));
  } catch {
    return key;
  }
}

/** How S3's classic notifications spell a key. */
export function formEncoded(key: string): string {
  return new URLSearchParams({ key }).toString().slice('key='.length).replaceAll('%2F', '/');
}

import { createHash } from 'node:crypto';
import type { WriteOptions } from '@baler/store';

const MAX_KEY_BYTES = 1024;
const MAX_METADATA_BYTES = 2048;

export function partsOf(bytes: Uint8Array, partSize: number): Uint8Array[] {
  const length = Math.ceil(bytes.length / partSize);
  return Array.from({ length }, (_, index) => bytes.subarray(index * partSize, (index + 1) * partSize));
}

export function etagOf(bytes: Uint8Array, partSize: number | undefined): string {
  const md5 = (data: Uint8Array): Buffer => createHash('md5').update(data).digest();
  if (partSize === undefined) return md5(bytes).toString('hex');
  const parts = partsOf(bytes, partSize);
  return `${md5(Buffer.concat(parts.map(md5))).toString('hex')}-${parts.length}`;
}

/** Throws for a write that S3 would refuse as malformed, or would store as something else. */
export function checkWrite(key: string, { condition, metadata = {} }: WriteOptions): void {
  if (key === '' || !key.isWellFormed() || Buffer.byteLength(key) > MAX_KEY_BYTES) {
    throw new Error(`S3 takes keys of 1 to ${MAX_KEY_BYTES} bytes of UTF-8, not ${JSON.stringify(key)}.`);
  }
  if (key.includes('\0')) throw new Error('S3 takes no key that holds NUL.');
  if (condition && 'ifMatch' in condition && ('ifAbsent' in condition || /^\*?$/.test(condition.ifMatch))) {
    throw new Error(`S3 does not implement the condition ${JSON.stringify(condition)}.`);
  }
  let metadataBytes = 0;
  for (const [name, value] of Object.entries(metadata)) {
    if (!/^[a-z0-9_.-]+$/.test(name) || !/^[ -~]*$/.test(value)) {
      throw new Error(`Metadata needs lower-case names and ASCII values, not ${name}: ${value}`);
    }
    metadataBytes += name.length + value.length;
  }
  if (metadataBytes > MAX_METADATA_BYTES) throw new Error(`Metadata is over ${MAX_METADATA_BYTES} bytes.`);
}

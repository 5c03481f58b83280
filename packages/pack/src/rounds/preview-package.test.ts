import { expect, it } from 'vitest';
import { createLab, warningCodes } from '../../../../test/support/lab.ts';
import { wakingWarnings } from '../packing/storage-classes.ts';
import { parseRequest } from '../request/parse-request.ts';
import { previewPackage } from './preview-package.ts';

const TIERED = { storageClass: 'INTELLIGENT_TIERING' };

it('splits a dry run by storage class, and warns only while tiered files are still to be read', async () => {
  const lab = createLab({ pageSize: 2 });
  const fields = { source_prefix: 's3://lab-data/runs/r1/', exclude: ['*.tmp'] };
  const preview = () => previewPackage(parseRequest(JSON.stringify(fields)), lab.engine);
  lab.put({ a: 'a' });
  for (const key of ['b', 'c', 'd.tmp']) lab.store.put(lab.bucket, `runs/r1/${key}`, 'four', TIERED);
  const first = await preview();
  expect(first.bytes_to_read_by_storage_class).toEqual({ STANDARD: 1, INTELLIGENT_TIERING: 8 });
  expect(warningCodes(first)).toEqual(['WakesTieredObjects']);

  await lab.pack(fields);
  lab.store.put(lab.bucket, 'runs/r1/e', 'ee', { storageClass: 'GLACIER_IR' });
  const second = await preview();
  expect(second.bytes_by_storage_class).toEqual({ STANDARD: 1, INTELLIGENT_TIERING: 8, GLACIER_IR: 2 });
  expect(second.bytes_to_read_by_storage_class).toEqual({ GLACIER_IR: 2 });
  expect(second.warnings).toEqual([]);
});

it.each([
  [2.5e13, /22\.7 TiB.*up to about \$900 /],
  [1e9, /less than \$1 /],
])('prices the waking of %d bytes', (bytes, message) => {
  expect(wakingWarnings({ STANDARD: 1e15, INTELLIGENT_TIERING: bytes })[0]?.message).toMatch(message);
});

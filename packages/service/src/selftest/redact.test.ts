import { expect, it } from 'vitest';
import { redact } from './redact.ts';

it.each([
  [
    'User: arn:aws:sts::111122223333:assumed-role/Admin/ada@example.org is not authorized',
    'User: ARN is not authorized',
  ],
  ['no queue https://sqs.us-east-1.amazonaws.com/111122223333/q here', 'no queue URL here'],
  ['account 111122223333, key ASIAIOSFODNN7EXAMPLE, ada@example.org', 'account ACCOUNT, key KEY, EMAIL'],
  [
    'write s3://ada-lab/home/ada l/baler-selftest-0a/x: no',
    'write s3://BUCKET/PREFIX/baler-selftest-0a/x: no',
  ],
  ['.quilt/baler/heads/home_ada-l_baler-selftest-0a/x', '.quilt/baler/heads/PREFIX_baler-selftest-0a/x'],
  ['"ada-lab" has "s3://other/grace h/"', '"BUCKET" has "s3://BUCKET/…"'],
  ['using profile: [ada] or Profile "ada"', 'using profile: NAME or Profile NAME'],
  ['job 0a1b2c3d-0a1b-4c2d-8e3f-123456789012', 'job 0a1b2c3d-0a1b-4c2d-8e3f-123456789012'],
])('makes %j safe to paste', (text, safe) => {
  expect(redact(text, 'home/ada l/', ['ada-lab'])).toBe(safe);
});

it("takes out a bucket in a host's name, and a prefix that is percent-encoded", () => {
  const text = 'ENOTFOUND lab-data.s3.eu-west-1.amazonaws.com for My%20Study/baler-selftest-1/a';
  expect(redact(text, 'My Study/', ['lab-data'])).toBe(
    'ENOTFOUND BUCKET.s3.eu-west-1.amazonaws.com for PREFIX/baler-selftest-1/a',
  );
});

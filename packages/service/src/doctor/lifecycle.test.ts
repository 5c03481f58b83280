import { expect, it } from 'vitest';
import { judgeLifecycle } from './lifecycle.ts';

it.each([
  [{ NoncurrentVersionExpiration: { NoncurrentDays: 30 } }, 'deletes old versions in the whole bucket'],
  [{ Expiration: { Days: 90 } }, 'packages included'],
  [{ Expiration: { Days: 90 }, Filter: { And: { Prefix: 'runs/' } } }, 'expires objects under "runs/".'],
  [{ NoncurrentVersionTransitions: [{ StorageClass: 'DEEP_ARCHIVE' }] }, 'archives objects'],
])('warns of %j', (rule, harm) => {
  expect(judgeLifecycle([{ ID: 'tidy', Status: 'Enabled', ...rule }])).toMatchObject([
    { severity: 'warning', message: expect.stringContaining(harm) },
  ]);
});

it.each([
  { Status: 'Disabled', Expiration: { Days: 1 } },
  { Expiration: { ExpiredObjectDeleteMarker: true } },
  { AbortIncompleteMultipartUpload: { DaysAfterInitiation: 1 } },
  { Transitions: [{ StorageClass: 'GLACIER_IR' }] },
  { Filter: { Prefix: '.quilt/baler/' }, NoncurrentVersionExpiration: { NoncurrentDays: 1 } },
])('accepts %j', (rule) => {
  expect(judgeLifecycle([{ Status: 'Enabled', ...rule }])).toMatchObject([{ severity: 'ok' }]);
});

import { expect, it } from 'vitest';
import { StoreError } from '../ports/object-store.ts';
import { MAX_REQUEST_ATTEMPTS, withRetries } from './retry.ts';

it.each([
  ['throttled', MAX_REQUEST_ATTEMPTS],
  ['unavailable', MAX_REQUEST_ATTEMPTS],
  ['signed-out', 2],
  ['access-denied', 1],
])('gives a request that is always %s %i attempts', async (kind, expected) => {
  const clock = { nowMs: () => 0, random: () => 0, sleep: async () => undefined };
  let attempts = 0;
  const request = async () => {
    attempts += 1;
    throw new StoreError(kind, 'lab', 'No.');
  };
  await expect(withRetries(clock, undefined, request)).rejects.toMatchObject({ kind });
  expect(attempts).toBe(expected);
});

import { expect, it } from 'vitest';
import { addressFromEnvironment } from './stack-address.ts';

const configIn = (config: object) =>
  addressFromEnvironment({
    BALER_QUEUE_URL: 'http://127.0.0.1:0/queue',
    BALER_STATE_BUCKET: 'state',
    BALER_CONFIG: JSON.stringify(config),
  }).config;

it("reads a newer stack's configuration, whatever was added to it", () => {
  const later = { later: 1 };
  const config = configIn({
    ...later,
    buckets: ['lab'],
    sources: { ...later, omics: { ...later, enabled: true, defaults: later } },
    fan_out: { ...later, concurrency: 7 },
    watches: [{ ...later, prefix: 's3://lab/runs/', depth: 3, defaults: later }],
    breaker: { ...later, minutes: 2 },
  });
  expect(config).toMatchObject({
    sources: { omics: { enabled: true } },
    fan_out: { concurrency: 7 },
    watches: [{ depth: 3 }],
    breaker: { minutes: 2 },
  });
});

it('refuses a configuration whose known fields are wrong', () => {
  expect(() => configIn({ buckets: 'lab' })).toThrow('BALER_CONFIG');
});

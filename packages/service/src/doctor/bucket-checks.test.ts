import { connectStack } from '@baler/wiring';
import { expect, it } from 'vitest';
import { refusal, scriptedServer, xml } from '../../../../test/support/scripted-s3.ts';
import { stackConfig } from '../settings/stack-config.ts';
import { examineBucket } from './bucket-checks.ts';

async function findingsWith(script) {
  const clients = { endpoint: await scriptedServer(script) };
  const config = stackConfig.parse({ buckets: ['lab'] });
  const address = { name: 'Lab', queueUrl: `${clients.endpoint}/0/queue`, stateBucket: 'state', config };
  const stack = connectStack(address, { clients, log: () => undefined });
  const findings = await examineBucket({ stack, bucket: 'lab', needsEvents: true });
  return Object.fromEntries(findings.map((finding) => [finding.check, finding]));
}

it.each([
  ['<EventBridgeConfiguration/>', 'ok'],
  ['<EventBridgeConfiguration></EventBridgeConfiguration>', 'ok'],
  ['', 'error'],
])('judges the notifications %j', async (content, severity) => {
  const findings = await findingsWith(({ query }) =>
    query.has('notification') ? xml('NotificationConfiguration', content) : refusal(403, 'AccessDenied'),
  );
  expect(findings.notifications.severity).toBe(severity);
});

it('names the permission for each check that it may not make', async () => {
  expect(await findingsWith(() => refusal(403, 'AccessDenied'))).toMatchObject({
    access: { severity: 'error', fix: expect.stringContaining('s3:ListBucket') },
    versioning: { severity: 'unknown', fix: expect.stringContaining('s3:GetBucketVersioning') },
    lifecycle: { severity: 'unknown', fix: expect.stringContaining('s3:GetLifecycleConfiguration') },
  });
});

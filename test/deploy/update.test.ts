import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { createApp } from '../../infra/app/create-app.ts';
import { parseSettings } from '../../infra/settings.ts';
import { ROOT } from '../support/cli.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { readTemplate } from './harness/template.ts';

/** The `createOnlyProperties` of CloudFormation's schemas. A change to one replaces the resource. */
const REPLACING = {
  'AWS::S3::Bucket': ['BucketName', 'BucketNamePrefix', 'BucketNamespace'],
  'AWS::SQS::Queue': ['FifoQueue', 'QueueName'],
  'AWS::IAM::ManagedPolicy': ['Description', 'ManagedPolicyName', 'Path'],
};

/** Taken from what that commit synthesises with its `settings`. Deployed stacks are like this, so never edit it. */
const deployed = JSON.parse(readFileSync(join(ROOT, 'test/deploy/fixtures/stack-02da25d.json'), 'utf8'));

it('replaces no bucket, queue or managed policy of a stack of commit 02da25d', async () => {
  // CDK's linter takes seconds, and changes nothing in the template.
  vi.stubEnv('CDK_VALIDATION', 'false');
  const outdir = await temporaryDir();
  createApp({ stackName: 'Baler', settings: parseSettings(deployed.settings) }, outdir).synth();
  const kept = Object.entries(readTemplate(outdir, 'Baler').Resources)
    .filter(([id]) => id in deployed.resources)
    .map(([id, { Type, Properties }]) => [
      id,
      { Type, ...Object.fromEntries(REPLACING[Type].map((name) => [name, Properties[name]])) },
    ]);
  expect(Object.fromEntries(kept)).toEqual(deployed.resources);
});

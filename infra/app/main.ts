import { parseArgs } from 'node:util';
import { messageOf } from '@baler/store';
import { createApp, NO_BUCKETS, PLACEHOLDER_BUCKET } from './create-app.ts';
import { readDeploySettings } from './deploy-settings.ts';

try {
  const { values: flags } = parseArgs({ options: { check: { type: 'boolean' } } });
  const deployment = readDeploySettings(process.env);
  if (flags.check) {
    if (!deployment.settings) throw new Error(NO_BUCKETS);
  } else {
    const { directory } = createApp(deployment, process.env.CDK_OUTDIR || 'cdk.out').synth();
    const caveat = deployment.settings
      ? ''
      : ` It names the bucket ${PLACEHOLDER_BUCKET}, and cannot be deployed.`;
    console.error(`Wrote the stack ${deployment.stackName} to ${directory}.${caveat}`);
  }
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 2;
}

import { App, CfnParameter, CfnRule, Fn, type IStackSynthesizer, Stack } from 'aws-cdk-lib';
import { Baler } from '../baler.ts';
import type { BalerProps } from '../props.ts';
import { type DeploySettings, SETTINGS_FILE } from './deploy-settings.ts';

export function createApp({ stackName, settings }: DeploySettings, outdir: string): App {
  const app = new App({ outdir });
  const stack = addBalerStack(app, stackName, settings ?? { buckets: [PLACEHOLDER_BUCKET] });
  if (!settings) refuseDeployment(stack);
  return app;
}

/**
 * The stack has no account or region and makes no lookups, so it synthesises without credentials.
 * Every way of deploying goes through here, so that one can update a stack that another made.
 */
export function addBalerStack(
  app: App,
  name: string,
  props: BalerProps,
  synthesizer?: IStackSynthesizer,
): Stack {
  const stack = new Stack(app, name, { description: 'Baler: packages folders in S3', synthesizer });
  new Baler(stack, 'Baler', props);
  return stack;
}

export const PLACEHOLDER_BUCKET = 'baler-placeholder-set-your-buckets';

export const NO_BUCKETS =
  `No bucket is named, so there is nothing to deploy. Set BALER_BUCKETS=bucket-1,bucket-2, or write ${SETTINGS_FILE} ` +
  'as docs/guides/deploy.md describes.';

/** CloudFormation checks a rule before it creates anything, whichever tool hands it the template. */
function refuseDeployment(stack: Stack): void {
  const bucket = new CfnParameter(stack, 'PlaceholderBucket', {
    default: PLACEHOLDER_BUCKET,
    allowedValues: [PLACEHOLDER_BUCKET],
  });
  const assert = Fn.conditionNot(Fn.conditionEquals(bucket.valueAsString, PLACEHOLDER_BUCKET));
  new CfnRule(stack, 'RefusePlaceholder', { assertions: [{ assert, assertDescription: NO_BUCKETS }] });
}

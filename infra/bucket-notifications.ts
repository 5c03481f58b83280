import { CfnResource, RemovalPolicy, Stack, Token, Validations } from 'aws-cdk-lib';
import { Policy } from 'aws-cdk-lib/aws-iam';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Construct } from 'constructs';
import { acknowledgeRoleDependency } from './acknowledgements.ts';
import type { Settings } from './settings.ts';
import { INLINE_POLICIES_LIMIT, limitSize } from './size-limits.ts';

/** CDK makes one such function in a stack, outside the construct that asked for it. */
const CDK_HANDLER_PREFIX = 'BucketNotificationsHandler';

/**
 * Each bucket is imported by name, because CDK then merges with the bucket's other notifications, and leaves
 * EventBridge on when the stack is deleted. On a bucket of its own it would replace them all.
 */
export class BucketNotifications extends Construct {
  constructor(scope: Construct, id: string, buckets: Settings['buckets']) {
    super(scope, id);
    for (const [index, { name, notifications }] of buckets.entries()) {
      if (!notifications) continue;
      const imported = Bucket.fromBucketName(this, Token.isUnresolved(name) ? `#${index}` : name, name);
      imported.enableEventBridgeNotification();
      // Someone else's broken destination must not fail this deployment. CDK has no such option for an import.
      for (const resource of imported.node.findAll().filter(CfnResource.isCfnResource)) {
        if (resource.cfnResourceType !== 'Custom::S3BucketNotifications') continue;
        resource.addPropertyOverride('SkipDestinationValidation', true);
        // Deleting it would change nothing, and fails once the bucket is gone or the role's right to it is.
        resource.applyRemovalPolicy(RemovalPolicy.RETAIN);
      }
    }
    // CDK gives its function one inline policy for each bucket, and IAM limits their sum.
    const policies = this.node.findAll().filter((child) => child instanceof Policy);
    limitSize(this, INLINE_POLICIES_LIMIT, () => policies.map(({ document }) => document));
    for (const child of Stack.of(this).node.children) {
      if (!child.node.id.startsWith(CDK_HANDLER_PREFIX)) continue;
      acknowledgeRoleDependency(child);
      Validations.of(child).acknowledge({
        id: 'AwsSolutions-IAM4',
        reason: "CDK's own deploy-time function writes its logs through AWSLambdaBasicExecutionRole.",
      });
    }
  }
}

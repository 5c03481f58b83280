import { CfnResource, Validations } from 'aws-cdk-lib';
import type { Construct } from 'constructs';

export function acknowledgeObjectWildcards(scope: Construct): void {
  Validations.of(scope).acknowledge({
    id: 'AwsSolutions-IAM5',
    reason:
      'Object keys and execution names are not known in advance. Each wildcard stays inside one named bucket or state machine, or reads a quota.',
  });
}

/** For cfn-lint's W3005, on each function and state machine under `scope`. */
export function acknowledgeRoleDependency(scope: Construct): void {
  for (const resource of scope.node.findAll().filter(CfnResource.isCfnResource)) {
    if (!['AWS::Lambda::Function', 'AWS::StepFunctions::StateMachine'].includes(resource.cfnResourceType))
      continue;
    resource.addMetadata('cfn-lint', { config: { ignore_checks: ['W3005'] } });
    resource.addMetadata(
      'cfn-lint-reason',
      'CDK lists the role in DependsOn beside its policies. That is harmless.',
    );
  }
}

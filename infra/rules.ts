import type { EventRule } from '@baler/service';
import {
  type IEventBus,
  type IRuleTarget,
  Rule,
  type RuleProps,
  type RuleTargetInput,
} from 'aws-cdk-lib/aws-events';
import { type IQueue, QueuePolicy } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import type { CustomRuleProps } from './props.ts';
import { limitSize, PATTERN_LIMIT } from './size-limits.ts';

/** Both queues must already admit the account's rules. */
export interface Destination {
  readonly queue: IQueue;
  readonly deadLetters: IQueue;
}

export function createBuiltInRule(
  scope: Construct,
  definition: EventRule,
  destination: Destination,
  eventBus?: IEventBus,
): Rule {
  const { id, description, pattern } = definition;
  const rule = createRule(scope, `${id}Rule`, { description, eventPattern: pattern, eventBus }, destination);
  limitSize(rule, PATTERN_LIMIT, () => pattern);
  return rule;
}

export function createRule(
  scope: Construct,
  id: string,
  { input, ...props }: Omit<RuleProps, 'targets'> & Pick<CustomRuleProps, 'input'>,
  destination: Destination,
): Rule {
  const rule = new Rule(scope, id, { ...props, targets: [queueTarget(destination, input)] });
  // EventBridge does not retry a refusal, so no rule may exist before the queues' policies do.
  for (const queue of [destination.queue, destination.deadLetters]) {
    rule.node.addDependency(...queue.node.children.filter((child) => child instanceof QueuePolicy));
  }
  return rule;
}

/** CDK's own target adds a statement to the queue's policy for each rule, and a policy holds only a few. */
function queueTarget({ queue, deadLetters }: Destination, input?: RuleTargetInput): IRuleTarget {
  return { bind: () => ({ arn: queue.queueArn, deadLetterConfig: { arn: deadLetters.queueArn }, input }) };
}

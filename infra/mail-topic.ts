import { Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import type { Construct } from 'constructs';

export function createMailTopic(scope: Construct, id: string, emails: readonly string[]): Topic {
  const topic = new Topic(scope, id, { enforceSSL: true });
  for (const email of new Set(emails)) topic.addSubscription(new EmailSubscription(email));
  return topic;
}

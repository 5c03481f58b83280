import { Stack } from 'aws-cdk-lib';
import type { Construct } from 'constructs';

export interface SizeLimit {
  /** Starts a sentence. */
  readonly subject: string;
  readonly maxBytes: number;
  readonly remedy: string;
}

export const ENVIRONMENT_LIMIT: SizeLimit = {
  subject: "A Lambda's environment",
  maxBytes: 4096,
  remedy:
    'Set long settings with "baler sources" or "baler recipe" instead, or divide the buckets between two stacks.',
};

export const PATTERN_LIMIT: SizeLimit = {
  subject: "A rule's pattern",
  maxBytes: 2048,
  remedy: 'Divide the buckets between two stacks.',
};

export const MANAGED_POLICY_LIMIT: SizeLimit = {
  subject: 'A managed policy',
  maxBytes: 6144,
  remedy: 'Divide the buckets and keys between two stacks.',
};

export const INLINE_POLICIES_LIMIT: SizeLimit = {
  subject: "The role that turns on the buckets' notifications",
  maxBytes: 10_240,
  remedy: 'Turn them on yourself for some buckets, and give those "notifications": false.',
};

const PSEUDO_PARAMETER_BYTES: Readonly<Record<string, number>> = {
  'AWS::Partition': 'aws-us-gov'.length,
  'AWS::Region': 'ap-southeast-1'.length,
  'AWS::AccountId': 12,
};

/** Room for a generated name, URL or ARN, which is known only at deployment. */
const REFERENCE_BYTES = 150;

/** Fails the synthesis, where the cause can be named, instead of a deployment that is half done. */
export function limitSize(scope: Construct, limit: SizeLimit, value: () => unknown): void {
  scope.node.addValidation({
    validate(): string[] {
      const resolved: unknown = Stack.of(scope).resolve(value());
      const bytes = Buffer.byteLength(JSON.stringify(resolved, standIn));
      if (bytes <= limit.maxBytes) return [];
      return [
        `${limit.subject} may hold ${limit.maxBytes} bytes, and this needs about ${bytes}. ${limit.remedy}`,
      ];
    },
  });
}

/** Replaces each CloudFormation function with text as long as its value. */
function standIn(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const [name = '', argument] = Object.entries(value)[0] ?? [];
  if (name === 'Fn::Join' && Array.isArray(argument[1])) {
    return argument[1].map((part: unknown) => standIn('', part)).join(argument[0]);
  }
  if (name !== 'Ref' && !name.startsWith('Fn::')) return value;
  return 'x'.repeat(PSEUDO_PARAMETER_BYTES[argument] ?? REFERENCE_BYTES);
}

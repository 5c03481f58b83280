import { excerpt } from '@baler/store';
import * as z from 'zod';
import type { Database } from '../disk/database.ts';
import { ACCOUNT, REGION } from '../http/identity.ts';
import { notImplemented, Refusal } from '../http/refusal.ts';

const QUEUE_NAME = /^[\w-]{1,80}$/;

/** SQS's own bounds and defaults. */
export const SETTINGS = {
  DelaySeconds: { least: 0, most: 900, usual: 0 },
  MaximumMessageSize: { least: 1024, most: 1024 ** 2, usual: 1024 ** 2 },
  MessageRetentionPeriod: { least: 60, most: 1_209_600, usual: 345_600 },
  ReceiveMessageWaitTimeSeconds: { least: 0, most: 20, usual: 0 },
  VisibilityTimeout: { least: 0, most: 43_200, usual: 30 },
} as const;

type Setting = keyof typeof SETTINGS;
export type QueueAttributes = Readonly<Record<string, string>>;

const redrivePolicy = z.object({
  deadLetterTargetArn: z.string(),
  maxReceiveCount: z.coerce.number().int().min(1),
});

export interface FoundQueue {
  readonly name: string;
  readonly createdMs: number;
  readonly attributes: QueueAttributes;
}

export function queueUrl(endpoint: string, name: string): string {
  return `${endpoint}/${ACCOUNT}/${name}`;
}

export function queueArn(name: string): string {
  return `arn:aws:sqs:${REGION}:${ACCOUNT}:${name}`;
}

/** By its URL, its ARN or its name. The port in a URL is ignored, since the next start may take another. */
export function findQueue(db: Database, address: string): FoundQueue {
  const name = nameIn(address);
  const queue = db.queues.get(name);
  if (queue) return { ...queue, name };
  throw new Refusal(400, 'QueueDoesNotExist', `The queue ${excerpt(name)} does not exist.`);
}

export function hasQueue(db: Database, address: string): boolean {
  return db.queues.get(nameIn(address)) !== undefined;
}

function nameIn(address: string): string {
  return address.split(/[/:]/).at(-1) ?? '';
}

export function settingOf({ attributes }: FoundQueue, setting: Setting): number {
  return Number(attributes[setting] ?? SETTINGS[setting].usual);
}

/** Undefined also when the dead-letter queue has been deleted. */
export function deadLetteringOf(
  db: Database,
  { attributes }: FoundQueue,
): { queue: string; maxReceiveCount: number } | undefined {
  const policy = parsePolicy(attributes.RedrivePolicy ?? '');
  const queue = nameIn(policy?.deadLetterTargetArn ?? '');
  return policy && db.queues.get(queue) && { queue, maxReceiveCount: policy.maxReceiveCount };
}

function parsePolicy(text: string): z.infer<typeof redrivePolicy> | undefined {
  try {
    return redrivePolicy.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** Makes the queue, or gives an existing one these attributes and keeps its others. */
export function saveQueue(db: Database, name: string, attributes: QueueAttributes): void {
  if (name.endsWith('.fifo')) throw notImplemented('FIFO queues');
  if (!QUEUE_NAME.test(name)) {
    throw new Refusal(
      400,
      'InvalidParameterValue',
      `${excerpt(name)} is not 1 to 80 letters, digits, "-" and "_".`,
    );
  }
  for (const [attribute, value] of Object.entries(attributes)) {
    const wanted = unmetRule(db, attribute, value);
    if (wanted) throw new Refusal(400, 'InvalidAttributeValue', `${attribute} must be ${wanted}.`);
  }
  const old = db.queues.get(name);
  const queue = {
    createdMs: old?.createdMs ?? Date.now(),
    attributes: { ...old?.attributes, ...attributes },
  };
  db.commit([db.queues.put(name, queue)]);
}

function unmetRule(db: Database, attribute: string, value: string): string | undefined {
  if (attribute === 'RedrivePolicy') {
    const isSound = value === '' || hasQueue(db, parsePolicy(value)?.deadLetterTargetArn ?? '');
    return isSound
      ? undefined
      : 'JSON with a maxReceiveCount and the deadLetterTargetArn of a queue that exists';
  }
  const [, bounds] = Object.entries(SETTINGS).find(([setting]) => setting === attribute) ?? [];
  if (!bounds) throw notImplemented(`the queue attribute ${excerpt(attribute)}`);
  const { least, most } = bounds;
  const isSound = /^\d+$/.test(value) && Number(value) >= least && Number(value) <= most;
  return isSound ? undefined : `a whole number from ${least} to ${most}`;
}

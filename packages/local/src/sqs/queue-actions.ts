import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { Refusal } from '../http/refusal.ts';
import { type Action, action, numberWithin, type Sqs } from './action.ts';
import { chosenAttributes } from './message-actions.ts';
import {
  deadLetteringOf,
  type FoundQueue,
  findQueue,
  queueArn,
  queueUrl,
  SETTINGS,
  saveQueue,
} from './queues.ts';

const QueueUrl = z.string();
const QueueName = z.string();
const Attributes = z.record(z.string(), z.string());
const paging = {
  MaxResults: numberWithin({ least: 1, most: 1000 }).default(1000),
  NextToken: z.string().optional(),
};

function attributesOf({ mailroom }: Sqs, queue: FoundQueue): Record<string, string> {
  const { visible, hidden, delayed } = mailroom.census(queue);
  const { RedrivePolicy, ...settings } = queue.attributes;
  return {
    QueueArn: queueArn(queue.name),
    ApproximateNumberOfMessages: `${visible}`,
    ApproximateNumberOfMessagesNotVisible: `${hidden}`,
    ApproximateNumberOfMessagesDelayed: `${delayed}`,
    CreatedTimestamp: `${Math.floor(queue.createdMs / 1000)}`,
    ...Object.fromEntries(Object.entries(SETTINGS).map(([name, { usual }]) => [name, `${usual}`])),
    ...settings,
    ...(RedrivePolicy && { RedrivePolicy }),
  };
}

export const QUEUE_ACTIONS: Readonly<Record<string, Action>> = {
  CreateQueue: action({ QueueName, Attributes: Attributes.default({}) }, (call, input) => {
    const { db, endpoint } = call;
    const existing = db.queues.get(input.QueueName) && attributesOf(call, findQueue(db, input.QueueName));
    if (existing && Object.entries(input.Attributes).some(([name, value]) => existing[name] !== value)) {
      throw new Refusal(400, 'QueueNameExists', 'A queue of that name exists, with other attributes.');
    }
    saveQueue(db, input.QueueName, input.Attributes);
    return { QueueUrl: queueUrl(endpoint, input.QueueName) };
  }),

  GetQueueUrl: action({ QueueName }, ({ db, endpoint }, input) => ({
    QueueUrl: queueUrl(endpoint, findQueue(db, input.QueueName).name),
  })),

  ListQueues: action({ QueueNamePrefix: z.string().default(''), ...paging }, ({ db, endpoint }, input) => {
    const names = Array.from(db.queues.under(input.QueueNamePrefix, input.NextToken), ([name]) => name);
    const urls = names.slice(0, input.MaxResults).map((name) => queueUrl(endpoint, name));
    return { QueueUrls: urls.length > 0 ? urls : undefined, NextToken: names[input.MaxResults] };
  }),

  GetQueueAttributes: action(
    { QueueUrl, AttributeNames: z.array(z.string()).default([]) },
    (call, input) => ({
      Attributes: chosenAttributes(
        attributesOf(call, findQueue(call.db, input.QueueUrl)),
        input.AttributeNames,
      ),
    }),
  ),

  SetQueueAttributes: action({ QueueUrl, Attributes }, ({ db }, input) => {
    saveQueue(db, findQueue(db, input.QueueUrl).name, input.Attributes);
  }),

  PurgeQueue: action({ QueueUrl }, ({ db }, input) => {
    db.commit(db.messages.removeUnder(`${findQueue(db, input.QueueUrl).name}/`));
  }),

  DeleteQueue: action({ QueueUrl }, ({ db }, input) => {
    const { name } = findQueue(db, input.QueueUrl);
    db.commit([db.queues.remove(name), ...db.messages.removeUnder(`${name}/`)]);
  }),

  // The messages have all moved by the time of the answer.
  StartMessageMoveTask: action(
    { SourceArn: z.string(), DestinationArn: z.string().optional() },
    ({ db, mailroom }, input) => {
      const source = findQueue(db, input.SourceArn);
      const feeds = ([name]: [string, unknown]): boolean =>
        deadLetteringOf(db, findQueue(db, name))?.queue === source.name;
      if (![...db.queues.under('')].some(feeds)) {
        throw new Refusal(
          400,
          'InvalidParameterValue',
          `${source.name} is not the dead-letter queue of any queue.`,
        );
      }
      mailroom.redrive(
        source,
        input.DestinationArn === undefined ? undefined : findQueue(db, input.DestinationArn),
      );
      return { TaskHandle: randomUUID() };
    },
  ),
};

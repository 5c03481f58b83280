import { createHash, hash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import { type Message, messageAttributes } from '../disk/rows.ts';
import { ACCOUNT } from '../http/identity.ts';
import { asRefusal, Refusal } from '../http/refusal.ts';
import type { XmlFields } from '../http/reply.ts';
import { type Action, action, numberWithin } from './action.ts';
import type { Received } from './mailroom.ts';
import { findQueue, queueArn, SETTINGS, settingOf } from './queues.ts';

const MAX_MESSAGES_PER_CALL = 10;
const MAX_BATCH_BYTES = SETTINGS.MaximumMessageSize.most;
/** How often a waiting receiver looks. Messages also appear with time alone, so no event would serve. */
const LOOK_INTERVAL_MS = 25;
/** SQS takes the characters of XML. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

const QueueUrl = z.string();
const names = z.array(z.string()).default([]);
const VisibilityTimeout = numberWithin(SETTINGS.VisibilityTimeout);

const SendMessage = action(
  {
    QueueUrl,
    MessageBody: z.string().min(1),
    DelaySeconds: numberWithin(SETTINGS.DelaySeconds).optional(),
    MessageAttributes: messageAttributes.optional(),
  },
  ({ db, mailroom }, { MessageBody: body, MessageAttributes: attributes, ...input }) => {
    const queue = findQueue(db, input.QueueUrl);
    const maxBytes = settingOf(queue, 'MaximumMessageSize');
    if (FORBIDDEN.test(body))
      throw new Refusal(400, 'InvalidMessageContents', 'The message holds a character that XML lacks.');
    if (Buffer.byteLength(body) + Buffer.concat(attributeFields(attributes).flat()).length > maxBytes) {
      throw new Refusal(400, 'InvalidParameterValue', `A message holds at most ${maxBytes} bytes.`);
    }
    const delaySeconds = input.DelaySeconds ?? settingOf(queue, 'DelaySeconds');
    const delayedUntilMs = delaySeconds > 0 ? Date.now() + delaySeconds * 1000 : undefined;
    const { id, changes } = mailroom.post(queue, { body, attributes, delayedUntilMs });
    db.commit(changes);
    return { MessageId: id, MD5OfMessageBody: hash('md5', body), MD5OfMessageAttributes: md5Of(attributes) };
  },
);

const ReceiveMessage = action(
  {
    QueueUrl,
    MaxNumberOfMessages: numberWithin({ least: 1, most: MAX_MESSAGES_PER_CALL }).default(1),
    WaitTimeSeconds: numberWithin(SETTINGS.ReceiveMessageWaitTimeSeconds).optional(),
    VisibilityTimeout: VisibilityTimeout.optional(),
    AttributeNames: names,
    MessageSystemAttributeNames: names,
    MessageAttributeNames: names,
  },
  async ({ db, mailroom, hasCallerLeft }, input) => {
    const queue = findQueue(db, input.QueueUrl);
    const endMs =
      Date.now() + (input.WaitTimeSeconds ?? settingOf(queue, 'ReceiveMessageWaitTimeSeconds')) * 1000;
    const hideSeconds = input.VisibilityTimeout ?? settingOf(queue, 'VisibilityTimeout');
    const systemNames = [...input.AttributeNames, ...input.MessageSystemAttributeNames];
    for (; !hasCallerLeft(); await sleep(LOOK_INTERVAL_MS)) {
      const received = mailroom.receive(queue, input.MaxNumberOfMessages, hideSeconds);
      if (received.length > 0)
        return { Messages: received.map((one) => describe(one, systemNames, input.MessageAttributeNames)) };
      if (Date.now() >= endMs) break;
    }
    return {};
  },
);

function describe(message: Received, systemNames: readonly string[], ownNames: readonly string[]): XmlFields {
  const system = {
    SenderId: ACCOUNT,
    SentTimestamp: `${message.sentMs}`,
    ApproximateReceiveCount: `${message.receiveCount}`,
    ApproximateFirstReceiveTimestamp: `${message.firstReceivedMs}`,
    ...(message.source && { DeadLetterQueueSourceArn: queueArn(message.source.queue) }),
  };
  const own = chosenAttributes(message.attributes ?? {}, ownNames);
  return {
    MessageId: message.id,
    ReceiptHandle: message.receipt,
    MD5OfBody: hash('md5', message.body),
    Body: message.body,
    Attributes: chosenAttributes(system, systemNames),
    MD5OfMessageAttributes: md5Of(own),
    MessageAttributes: own,
  };
}

/** The attributes that were asked for, by name, as "All" or as in "lab.*". Undefined for none. */
export function chosenAttributes<Value>(
  all: Readonly<Record<string, Value>>,
  patterns: readonly string[],
): Record<string, Value> | undefined {
  const chosen = Object.entries(all).filter(([name]) =>
    patterns.some(
      (pattern) =>
        ['All', name].includes(pattern) ||
        (pattern.endsWith('*') && name.startsWith(pattern.replace(/\.?\*$/, ''))),
    ),
  );
  return chosen.length > 0 ? Object.fromEntries(chosen) : undefined;
}

function attributeFields(
  attributes: Message['attributes'] = {},
): [name: Buffer, type: Buffer, value: Buffer][] {
  return Object.entries(attributes)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, { DataType, StringValue = '', BinaryValue }]) => [
      Buffer.from(name),
      Buffer.from(DataType),
      BinaryValue === undefined ? Buffer.from(StringValue) : Buffer.from(BinaryValue, 'base64'),
    ]);
}

/** By the rule in SQS's guide, which some SDKs check. */
function md5Of(attributes: Message['attributes']): string | undefined {
  const fields = attributeFields(attributes);
  if (fields.length === 0) return undefined;
  const md5 = createHash('md5');
  const add = (bytes: Buffer): unknown =>
    md5.update(bytes.length.toString(16).padStart(8, '0'), 'hex').update(bytes);
  for (const [name, type, value] of fields) {
    add(name);
    add(type);
    md5.update(Uint8Array.of(`${type}`.startsWith('Binary') ? 2 : 1));
    add(value);
  }
  return md5.digest('hex');
}

const DeleteMessage = action({ QueueUrl, ReceiptHandle: z.string() }, ({ db, mailroom }, input) => {
  mailroom.delete(findQueue(db, input.QueueUrl), input.ReceiptHandle);
});

const ChangeMessageVisibility = action(
  { QueueUrl, ReceiptHandle: z.string(), VisibilityTimeout },
  ({ db, mailroom }, input) => {
    mailroom.hide(findQueue(db, input.QueueUrl), input.ReceiptHandle, input.VisibilityTimeout);
  },
);

function batchOf(single: Action): Action {
  const Entries = z.array(z.looseObject({ Id: z.string() })).default([]);
  return action({ QueueUrl, Entries }, async (call, input) => {
    findQueue(call.db, input.QueueUrl);
    refuseBadBatch(input.Entries.map(({ Id }) => Id));
    if (
      input.Entries.reduce((sum, { MessageBody = '' }) => sum + Buffer.byteLength(String(MessageBody)), 0) >
      MAX_BATCH_BYTES
    )
      throw new Refusal(
        400,
        'BatchRequestTooLong',
        `The messages of a batch hold at most ${MAX_BATCH_BYTES} bytes in all.`,
      );
    const [Successful, Failed]: [XmlFields[], XmlFields[]] = [[], []];
    for (const { Id, ...entry } of input.Entries) {
      try {
        Successful.push({ Id, ...(await single(call, { ...entry, QueueUrl: input.QueueUrl })) });
      } catch (error) {
        const { status, code, message } = asRefusal(error);
        Failed.push({ Id, SenderFault: status < 500, Code: code, Message: message });
      }
    }
    return { Successful, Failed };
  });
}

function refuseBadBatch(ids: readonly string[]): void {
  const rule = `A batch holds 1 to ${MAX_MESSAGES_PER_CALL} entries, each with an id of its own.`;
  if (ids.length === 0) throw new Refusal(400, 'EmptyBatchRequest', rule);
  if (ids.length > MAX_MESSAGES_PER_CALL) throw new Refusal(400, 'TooManyEntriesInBatchRequest', rule);
  if (new Set(ids).size < ids.length) throw new Refusal(400, 'BatchEntryIdsNotDistinct', rule);
}

export const MESSAGE_ACTIONS: Readonly<Record<string, Action>> = {
  SendMessage,
  SendMessageBatch: batchOf(SendMessage),
  ReceiveMessage,
  DeleteMessage,
  DeleteMessageBatch: batchOf(DeleteMessage),
  ChangeMessageVisibility,
  ChangeMessageVisibilityBatch: batchOf(ChangeMessageVisibility),
};

import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { excerpt } from '@baler/store';
import { ACCOUNT } from '../http/identity.ts';
import { notImplemented, Refusal } from '../http/refusal.ts';
import { bodyOf, type Protocol, readDocument, type XmlFields, xmlReply } from '../http/reply.ts';
import type { Sqs } from './action.ts';
import { MESSAGE_ACTIONS } from './message-actions.ts';
import { inputOfForm, xmlOfResult } from './query-protocol.ts';
import { QUEUE_ACTIONS } from './queue-actions.ts';

const ACTIONS = new Map(Object.entries({ ...QUEUE_ACTIONS, ...MESSAGE_ACTIONS }));
const JSON_TYPE = { 'content-type': 'application/x-amz-json-1.0' };
/** A form goes to the root or to a queue's URL. Posted anywhere else, it is meant for S3. */
const FORM_PATH = new RegExp(`^/(?:${ACCOUNT}/([^/?]+))?$`);

/** Where the Query protocol has another code for an error. Clients of the JSON protocol report that one too. */
const QUERY_CODES: Readonly<Record<string, string>> = {
  QueueDoesNotExist: 'AWS.SimpleQueueService.NonExistentQueue',
  QueueNameExists: 'QueueAlreadyExists',
  MessageNotInflight: 'AWS.SimpleQueueService.MessageNotInflight',
  BatchRequestTooLong: 'AWS.SimpleQueueService.BatchRequestTooLong',
  EmptyBatchRequest: 'AWS.SimpleQueueService.EmptyBatchRequest',
  TooManyEntriesInBatchRequest: 'AWS.SimpleQueueService.TooManyEntriesInBatchRequest',
  BatchEntryIdsNotDistinct: 'AWS.SimpleQueueService.BatchEntryIdsNotDistinct',
};

/** Undefined for a request to S3. One to any other service of AWS is refused here, in the protocol that it used. */
export function sqsProtocol(sqs: Sqs, incoming: IncomingMessage): Protocol | undefined {
  const { method, url = '', headers } = incoming;
  if (method !== 'POST') return undefined;
  if (headers['x-amz-target']) return jsonProtocol(sqs, incoming);
  return FORM_PATH.test(url) ? queryProtocol(sqs, incoming) : undefined;
}

function perform(sqs: Sqs, incoming: IncomingMessage, name: string, input: unknown): Promise<XmlFields> {
  const action = ACTIONS.get(name);
  if (!action) throw notImplemented(`the action ${excerpt(name)}`);
  const endpoint = `http://${incoming.headers.host}`;
  return action({ ...sqs, endpoint, hasCallerLeft: () => !incoming.socket.writable }, input);
}

function queryError({ status, code, message }: Refusal): { Type: string; Code: string; Message: string } {
  return { Type: status < 500 ? 'Sender' : 'Receiver', Code: QUERY_CODES[code] ?? code, Message: message };
}

function jsonProtocol(sqs: Sqs, incoming: IncomingMessage): Protocol {
  return {
    async answer() {
      const name = `${incoming.headers['x-amz-target']}`.replace(/^AmazonSQS\./, '');
      const input = parseJson(await readDocument(bodyOf(incoming)));
      return { headers: JSON_TYPE, text: JSON.stringify(await perform(sqs, incoming, name, input)) };
    },
    refuse(refusal) {
      const { Code, Type } = queryError(refusal);
      const text = JSON.stringify({ __type: `com.amazonaws.sqs#${refusal.code}`, message: refusal.message });
      return {
        status: refusal.status,
        headers: { ...JSON_TYPE, 'x-amzn-query-error': `${Code};${Type}` },
        text,
      };
    },
  };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Refusal(400, 'SerializationException', 'The request is not JSON.');
  }
}

function queryProtocol(sqs: Sqs, incoming: IncomingMessage): Protocol {
  const RequestId = randomUUID();
  return {
    async answer() {
      const form = new URLSearchParams(await readDocument(bodyOf(incoming)));
      const { Action, Version: _version, ...input } = inputOfForm(form);
      const QueueUrl = FORM_PATH.exec(incoming.url ?? '')?.[1];
      const name = String(Action);
      const result = xmlOfResult(
        name,
        await perform(sqs, incoming, name, { ...(QueueUrl && { QueueUrl }), ...input }),
      );
      return xmlReply(`${name}Response`, { [`${name}Result`]: result, ResponseMetadata: { RequestId } });
    },
    refuse: (refusal) => ({
      ...xmlReply('ErrorResponse', { Error: queryError(refusal), RequestId }),
      status: refusal.status,
    }),
  };
}

import {
  ChangeMessageVisibilityCommand,
  DeleteMessageBatchCommand,
  DeleteMessageCommand,
  GetQueueAttributesCommand,
  ReceiveMessageCommand,
  SendMessageCommand,
  SQSClient,
  type SQSClientConfig,
} from '@aws-sdk/client-sqs';
import { inBatches, type QueueDepth, type QueueMessage } from '@baler/store';
import { clientConfig, Transport } from '../network/transport.ts';

/** SQS's own limits for one call. */
const MAX_MESSAGES_PER_CALL = 10;
export const LONG_POLL_SECONDS = 20;

const CONNECT_TIMEOUT_MS = 5000;
const CALL_TIMEOUT_MS = 10_000;
const REGION_IN_URL = /^https:\/\/(?:[^./]+\.)?sqs(?:-fips)?\.([a-z]+(?:-[a-z]+)+-\d+)\./;

export interface Delivery {
  readonly message: QueueMessage;
  /** Names this one receipt of the message. */
  readonly receipt: string;
}

export interface ReceiveOptions {
  readonly maxMessages: number;
  readonly waitSeconds: number;
  readonly visibilitySeconds: number;
  readonly signal?: AbortSignal | undefined;
}

export type SqsSettings = Pick<SQSClientConfig, 'endpoint' | 'region' | 'credentials'>;

export class SqsQueue {
  readonly url: string;
  /** Where the URL names one. */
  readonly region: string | undefined;
  readonly #client: SQSClient;

  /** The URL gives the queue's name and region. Requests go to the configured endpoint, never to its host. */
  constructor(url: string, settings: SqsSettings = {}) {
    this.url = url;
    this.region = REGION_IN_URL.exec(url)?.[1];
    this.#client = new SQSClient({
      ...clientConfig({ region: this.region, ...settings }, new Transport({ connectMs: CONNECT_TIMEOUT_MS })),
      useQueueUrlAsEndpoint: false,
    });
  }

  /** Returns the message's id. */
  async send(body: string): Promise<string> {
    const command = new SendMessageCommand({ QueueUrl: this.url, MessageBody: escapedForSqs(body) });
    const { MessageId } = await this.#client.send(command, within(CALL_TIMEOUT_MS));
    if (MessageId === undefined) throw new Error(`${this.url} took a message but gave it no id.`);
    return MessageId;
  }

  async receive(options: ReceiveOptions): Promise<Delivery[]> {
    const command = new ReceiveMessageCommand({
      QueueUrl: this.url,
      MaxNumberOfMessages: Math.min(options.maxMessages, MAX_MESSAGES_PER_CALL),
      WaitTimeSeconds: options.waitSeconds,
      VisibilityTimeout: options.visibilitySeconds,
      MessageSystemAttributeNames: ['ApproximateReceiveCount', 'SentTimestamp'],
    });
    // AbortSignal.any would leave a trace of every poll on a signal that lives as long as the process.
    const call = new AbortController();
    const abort = (): void => call.abort();
    const timer = setTimeout(abort, options.waitSeconds * 1000 + CALL_TIMEOUT_MS);
    options.signal?.addEventListener('abort', abort);
    try {
      const { Messages = [] } = await this.#client.send(command, { abortSignal: call.signal });
      return Messages.map(({ MessageId = '', Body = '', ReceiptHandle = '', Attributes = {} }) =>
        toDelivery({
          messageId: MessageId,
          body: Body,
          receiptHandle: ReceiptHandle,
          attributes: Attributes,
        }),
      );
    } finally {
      clearTimeout(timer);
      options.signal?.removeEventListener('abort', abort);
    }
  }

  async arn(): Promise<string> {
    const command = new GetQueueAttributesCommand({ QueueUrl: this.url, AttributeNames: ['QueueArn'] });
    const { Attributes = {} } = await this.#client.send(command, within(CALL_TIMEOUT_MS));
    if (Attributes.QueueArn === undefined) throw new Error(`SQS gave no ARN for the queue ${this.url}.`);
    return Attributes.QueueArn;
  }

  async depth(): Promise<QueueDepth> {
    const command = new GetQueueAttributesCommand({
      QueueUrl: this.url,
      AttributeNames: ['ApproximateNumberOfMessages', 'ApproximateNumberOfMessagesNotVisible'],
    });
    const { Attributes = {} } = await this.#client.send(command, within(CALL_TIMEOUT_MS));
    return {
      waiting: Number(Attributes.ApproximateNumberOfMessages ?? 0),
      inFlight: Number(Attributes.ApproximateNumberOfMessagesNotVisible ?? 0),
    };
  }

  async acknowledge(receipt: string): Promise<void> {
    const command = new DeleteMessageCommand({ QueueUrl: this.url, ReceiptHandle: receipt });
    await this.#client.send(command, within(CALL_TIMEOUT_MS));
  }

  /** A message that SQS fails to delete simply comes again. */
  async acknowledgeAll(receipts: readonly string[]): Promise<void> {
    for await (const batch of inBatches(receipts, MAX_MESSAGES_PER_CALL)) {
      const Entries = batch.map((ReceiptHandle, index) => ({ Id: `${index}`, ReceiptHandle }));
      await this.#client.send(
        new DeleteMessageBatchCommand({ QueueUrl: this.url, Entries }),
        within(CALL_TIMEOUT_MS),
      );
    }
  }

  /** The message comes back this long from now. */
  async hide(receipt: string, seconds: number): Promise<void> {
    const command = new ChangeMessageVisibilityCommand({
      QueueUrl: this.url,
      ReceiptHandle: receipt,
      VisibilityTimeout: Math.ceil(seconds),
    });
    await this.#client.send(command, within(CALL_TIMEOUT_MS));
  }
}

/** Of the characters that SQS refuses, JSON can hold these two unescaped, and a key or metadata can have them. */
function escapedForSqs(json: string): string {
  return json.replaceAll('\ufffe', '\\ufffe').replaceAll('\uffff', '\\uffff');
}

function within(timeoutMs: number): { abortSignal: AbortSignal } {
  return { abortSignal: AbortSignal.timeout(timeoutMs) };
}

/** A message as Lambda hands it over. */
interface SqsRecord {
  readonly messageId: string;
  readonly body: string;
  readonly receiptHandle: string;
  readonly attributes: { readonly ApproximateReceiveCount?: string; readonly SentTimestamp?: string };
}

export function toDelivery({ messageId, body, receiptHandle, attributes }: SqsRecord): Delivery {
  const receiveCount = Number(attributes.ApproximateReceiveCount ?? 1);
  const sentMs = Number(attributes.SentTimestamp ?? Date.now());
  return { message: { id: messageId, body, receiveCount, sentMs }, receipt: receiptHandle };
}

export function queueUrlOf(arn: string): string {
  const [, partition, , region, account, name] = arn.split(':');
  return `https://sqs.${region}.amazonaws.com${partition === 'aws-cn' ? '.cn' : ''}/${account}/${name}`;
}

import { SQS } from '@aws-sdk/client-sqs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { temporaryDir } from '../../../../test/support/temporary-dir.ts';
import { startEmulator } from './emulator.ts';

const codeOf = (call) =>
  call.then(
    () => 'accepted',
    ({ name }) => name,
  );

async function start(dataDir?: string) {
  const emulator = await startEmulator({ dataDir });
  onTestFinished(() => emulator.stop());
  const dead = emulator.createQueue('dead');
  const RedrivePolicy = JSON.stringify({ deadLetterTargetArn: dead.arn, maxReceiveCount: 2 });
  const QueueUrl = emulator.createQueue('jobs', { RedrivePolicy }).url;
  const sqs = new SQS({ ...emulator.clientConfig, useQueueUrlAsEndpoint: false, maxAttempts: 1 });
  const receive = async (more = {}) =>
    (await sqs.receiveMessage({ QueueUrl, MaxNumberOfMessages: 10, AttributeNames: ['All'], ...more }))
      .Messages ?? [];
  return {
    emulator,
    sqs,
    QueueUrl,
    dead,
    receive,
    send: (MessageBody, more = {}) => sqs.sendMessage({ QueueUrl, MessageBody, ...more }),
  };
}

/** Gives the function that moves the clock on. */
function stopClock() {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  return (seconds) => vi.setSystemTime(Date.now() + seconds * 1000);
}

it('hides a message while it is delayed or received, and drops it when it is too old', async () => {
  const wait = stopClock();
  const { send, receive } = await start();
  await send('a', { DelaySeconds: 10 });
  const seen = [];
  for (const seconds of [9, 2, 29, 2, 345_600]) {
    wait(seconds);
    seen.push((await receive()).length);
  }
  expect(seen).toEqual([0, 1, 0, 1, 0]);
});

it('answers a waiting receiver when a message comes, and gives none to one that has left', async () => {
  const { sqs, QueueUrl, send, receive } = await start();
  const leaving = sqs.receiveMessage(
    { QueueUrl, WaitTimeSeconds: 20 },
    { abortSignal: AbortSignal.timeout(100) },
  );
  expect(await codeOf(leaving)).toBe('AbortError');
  await receive();
  const waiting = receive({ WaitTimeSeconds: 20 });
  await send('a');
  expect(await waiting).toMatchObject([{ Body: 'a', Attributes: { ApproximateReceiveCount: '1' } }]);
});

it('makes a dead letter of a message that is received too often, and a new message of it on a redrive', async () => {
  const { sqs, dead, send, receive } = await start();
  const { MessageId } = await send('a');
  const counts = [];
  for (let look = 0; look < 3; look += 1) counts.push((await receive({ VisibilityTimeout: 0 })).length);
  expect(counts).toEqual([1, 1, 0]);
  expect(await receive({ QueueUrl: dead.url, VisibilityTimeout: 0 })).toMatchObject([
    { MessageId, Body: 'a' },
  ]);

  await sqs.startMessageMoveTask({ SourceArn: dead.arn });

  expect(await receive({ QueueUrl: dead.url })).toEqual([]);
  expect(await receive()).toMatchObject([{ Body: 'a', Attributes: { ApproximateReceiveCount: '1' } }]);
});

it('shows after a restart every message that was not deleted, in order', async () => {
  const dataDir = await temporaryDir();
  const first = await start(dataDir);
  for (const body of 'abc') await first.send(body);
  const [{ ReceiptHandle }] = await first.receive({ MaxNumberOfMessages: 2 });
  await first.sqs.deleteMessage({ QueueUrl: first.QueueUrl, ReceiptHandle });
  await first.emulator.stop();

  const second = await start(dataDir);
  await second.send('d');
  expect((await second.receive()).map(({ Body }) => Body)).toEqual(['b', 'c', 'd']);
});

it('refuses what SQS refuses, and does not pretend to the rest', async () => {
  const { sqs, QueueUrl, send } = await start();
  const calls = [
    send('\0'),
    send('x'.repeat(1024 ** 2 + 1)),
    sqs.sendMessageBatch({
      QueueUrl,
      Entries: [...'ab'].map((Id) => ({ Id, MessageBody: 'x'.repeat(600_000) })),
    }),
    send('a', { QueueUrl: `${QueueUrl}-typo` }),
    sqs.deleteMessage({ QueueUrl, ReceiptHandle: 'junk' }),
    send('a', { MessageGroupId: 'g' }),
    sqs.createQueue({ QueueName: 'ordered.fifo' }),
    sqs.tagQueue({ QueueUrl, Tags: { a: 'b' } }),
  ];
  expect(await Promise.all(calls.map(codeOf))).toEqual([
    'InvalidMessageContents',
    'InvalidParameterValue',
    'BatchRequestTooLong',
    'QueueDoesNotExist',
    'ReceiptHandleIsInvalid',
    ...Array(3).fill('NotImplemented'),
  ]);
});

it('speaks the Query protocol too', async () => {
  const { QueueUrl } = await start();
  const post = async (form) =>
    (await fetch(QueueUrl, { method: 'POST', body: new URLSearchParams(form) })).text();
  const entry = 'SendMessageBatchRequestEntry.1';
  const sent = await post({
    Action: 'SendMessageBatch',
    [`${entry}.Id`]: 'one',
    [`${entry}.MessageBody`]: '<a>\r',
    [`${entry}.MessageAttribute.1.Name`]: 'lane',
    [`${entry}.MessageAttribute.1.Value.DataType`]: 'Number',
    [`${entry}.MessageAttribute.1.Value.StringValue`]: '1',
  });
  const received = await post({
    Action: 'ReceiveMessage',
    'AttributeName.1': 'All',
    'MessageAttributeName.1': 'All',
  });

  expect(sent).toContain('<SendMessageBatchResult><SendMessageBatchResultEntry><Id>one</Id>');
  expect(received).toContain('<Body>&lt;a&gt;&#x0D;</Body>');
  expect(received).toContain('<Attribute><Name>ApproximateReceiveCount</Name><Value>1</Value></Attribute>');
  expect(received).toContain(
    '<MessageAttribute><Name>lane</Name><Value><DataType>Number</DataType><StringValue>1</StringValue>',
  );
  expect(await post({ Action: 'PurgeQueue', QueueUrl: 'typo' })).toContain(
    '<Code>AWS.SimpleQueueService.NonExistentQueue</Code>',
  );
});

import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { patterned } from '../contract/backend.ts';
import { startProgram } from '../support/cli.ts';
import { startTestEmulator } from '../support/emulator.ts';
import { startMinio } from '../support/minio.ts';
import { startMoto } from '../support/moto.ts';
import { findProgram } from '../support/programs.ts';
import { startQuilt3 } from '../support/quilt3.ts';
import { temporaryDir } from '../support/temporary-dir.ts';

const [emulator, minio, moto] = await Promise.all([startTestEmulator(), startMinio(), startMoto()]);
afterAll(() => Promise.all([emulator.stop(), minio.stop(), moto.stop()]));
const local = emulator.clientConfig;

const FILES = {
  'a.txt': 'abc',
  empty: '',
  'Icon\r': 'icon',
  'sub dir/é +%&.txt': 'odd',
  'parts.bin': patterned(9 * 1024 ** 2),
};

/** Runs the AWS CLI in a new folder, and keeps what it answers, less what each server chooses for itself. */
async function session({ endpoint, credentials }) {
  const cwd = await temporaryDir();
  const env = {
    AWS_ACCESS_KEY_ID: credentials.accessKeyId,
    AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
  };
  const answers = [];
  async function aws(words: string, ...more: string[]) {
    const args = ['--endpoint-url', endpoint, ...words.split(' '), ...more];
    const { code, stdout, stderr } = await startProgram(findProgram('aws'), args, { cwd, env }).finished;
    return code === 0 ? stdout.trim() : `failed: ${/\((.+?)\) when calling/.exec(stderr)?.[1] ?? stderr}`;
  }
  async function ask(words: string, ...more: string[]) {
    const lines = (await aws(words, ...more)).replace(/\d{4}-\d\d-\d\d \d\d:\d\d:\d\d/g, 'TIME').split('\n');
    // Transfers end in any order.
    answers.push([
      words.split(' ').slice(0, 2).join(' '),
      /^s3 (sync|cp|rm)/.test(words) ? lines.sort() : lines,
    ]);
  }
  return { cwd, answers, aws, ask };
}

async function useS3(server) {
  const { cwd, answers, aws, ask } = await session(server);
  const quilt3 = await startQuilt3(server);
  onTestFinished(() => quilt3.stop());
  for (const [key, body] of Object.entries(FILES)) {
    await mkdir(dirname(join(cwd, 'up', key)), { recursive: true });
    await writeFile(join(cwd, 'up', key), body);
  }
  const pkg = { registry: 'lab', name: 'runs/r1' };
  const object = '--bucket lab --key run/a.txt';

  await ask('s3 mb s3://lab');
  await ask('s3api put-bucket-versioning --bucket lab --versioning-configuration Status=Enabled');
  await ask('s3 sync up s3://lab/run --no-progress');
  await ask('s3 ls s3://lab/run/');
  await ask('s3 ls s3://lab --recursive --summarize --page-size 2');
  await ask(
    's3api list-objects --bucket lab --prefix run/ --delimiter / --page-size 1 --query [Contents[].[Key,ETag,Size],CommonPrefixes]',
  );
  const topHash = await quilt3.build({ ...pkg, source: 's3://lab/run/' });
  await ask('s3 cp s3://lab/run/parts.bin s3://lab/copy/parts.bin --no-progress');
  await ask('s3 cp s3://lab/run/a.txt s3://lab/copy/a.txt --no-progress');
  await ask('s3 mv s3://lab/copy/a.txt s3://lab/copy/b.txt --no-progress');
  await ask('s3 cp up/empty s3://lab/run/a.txt --metadata lane=1 --content-type text/csv --no-progress');
  await ask(`s3api head-object ${object} --query [ContentLength,ContentType,ETag,Metadata]`);
  await ask(`s3api put-object ${object} --if-none-match *`);
  await ask(`s3api put-object ${object} --if-match stale`);
  await ask(
    's3api get-object --bucket lab --key copy/parts.bin --range bytes=8388600-8388615 range --query ContentRange',
  );
  await ask('s3 cp s3://lab/run/missing -');
  await ask('s3 ls s3://missing');
  await ask('s3 sync s3://lab/run down --no-progress');
  const link = await aws('s3 presign', 's3://lab/run/sub dir/é +%&.txt');
  await ask('s3 rm s3://lab/run --recursive');
  await ask(
    's3api list-object-versions --bucket lab --prefix run/ --page-size 3 --query [Versions[].[Key,Size,IsLatest],DeleteMarkers[].[Key,IsLatest]]',
  );
  await ask('s3 rb s3://lab');
  const gone = (await fetch(link)).status;
  await aws('s3 sync up s3://lab/run');

  const installed = await quilt3.install(pkg);
  return {
    answers,
    topHash,
    presigned: [gone, await (await fetch(link)).text()],
    packages: await quilt3.listPackages('lab'),
    keys: (await quilt3.browse(pkg)).entries.map(({ logicalKey }) => logicalKey).sort(),
    isInstalled: await quilt3.verify(pkg, installed),
    isDownloaded: FILES['parts.bin'].equals(await readFile(join(cwd, 'down', 'parts.bin'))),
    range: await readFile(join(cwd, 'range')),
  };
}

async function useSqs(server) {
  const { answers, aws, ask } = await session(server);
  const create = (name, ...more) =>
    aws(`sqs create-queue --queue-name ${name} --query QueueUrl --output text`, ...more);
  const dead = await create('dead');
  const arn = await aws(
    `sqs get-queue-attributes --queue-url ${dead} --attribute-names QueueArn --query Attributes.QueueArn --output text`,
  );
  const RedrivePolicy = JSON.stringify({ deadLetterTargetArn: arn, maxReceiveCount: 2 });
  const jobs = `--queue-url ${await create('jobs', '--attributes', JSON.stringify({ RedrivePolicy }))}`;
  const shown =
    '--attribute-names All --message-attribute-names All --query Messages[].[Body,MD5OfBody,MessageAttributes,Attributes.ApproximateReceiveCount]';
  const depth = (queue) =>
    ask(
      `sqs get-queue-attributes ${queue} --attribute-names All --query Attributes.[ApproximateNumberOfMessages,ApproximateNumberOfMessagesNotVisible,ApproximateNumberOfMessagesDelayed,VisibilityTimeout]`,
    );
  const receipt = (queue) =>
    aws(
      `sqs receive-message ${queue} --visibility-timeout 600 --query Messages[0].ReceiptHandle --output text`,
    );
  const attributes = JSON.stringify({
    lane: { DataType: 'Number', StringValue: '1' },
    blob: { DataType: 'Binary', BinaryValue: 'AAEC' },
  });

  await ask(
    `sqs send-message ${jobs} --query [MD5OfMessageBody,MD5OfMessageAttributes] --message-attributes`,
    attributes,
    '--message-body',
    '<é 🧬>',
  );
  await ask(
    `sqs send-message-batch ${jobs} --entries Id=late,MessageBody=b,DelaySeconds=600 --query Successful[].[Id,MD5OfMessageBody]`,
  );
  const first = await receipt(jobs);
  await depth(jobs);
  await ask(`sqs change-message-visibility ${jobs} --visibility-timeout 0 --receipt-handle ${first}`);
  await ask(`sqs receive-message ${jobs} --visibility-timeout 0 ${shown}`);
  await ask(`sqs receive-message ${jobs} ${shown}`);
  await depth(`--queue-url ${dead}`);
  await ask(
    `sqs delete-message --queue-url ${dead} --receipt-handle ${await receipt(`--queue-url ${dead}`)}`,
  );
  await depth(`--queue-url ${dead}`);
  await ask(`sqs delete-message ${jobs} --receipt-handle junk`);
  await ask(`sqs purge-queue ${jobs}`);
  await depth(jobs);
  await ask(`sqs delete-queue ${jobs}`);
  await ask('sqs get-queue-url --queue-name jobs');
  await ask('sqs list-queues --query length(QueueUrls)');
  return answers;
}

const failuresIn = (answers) =>
  answers.flatMap(([, [line]]) => (line.startsWith('failed') ? line.slice('failed: '.length) : []));

it("gives the AWS CLI and quilt3 MinIO's answers", async () => {
  const [ours, theirs] = await Promise.all([useS3(local), useS3(minio)]);
  expect(ours).toEqual(theirs);
  expect(ours).toMatchObject({
    keys: Object.keys(FILES).sort(),
    isInstalled: true,
    isDownloaded: true,
    presigned: [404, 'odd'],
  });
  expect(failuresIn(ours.answers)).toEqual([
    'PreconditionFailed',
    'PreconditionFailed',
    '404',
    'NoSuchBucket',
    'BucketNotEmpty',
  ]);
});

it("gives the AWS CLI moto's answers for SQS", async () => {
  const [ours, theirs] = await Promise.all([useSqs(local), useSqs(moto)]);
  expect(ours).toEqual(theirs);
  expect(failuresIn(ours)).toEqual(['ReceiptHandleIsInvalid', 'AWS.SimpleQueueService.NonExistentQueue']);
});

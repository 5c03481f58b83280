import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MAX_JOB_CRATE_BYTES } from '@baler/exchange';
import { MAX_LINE_BYTES } from '@baler/manifest';
import { MAX_REQUEST_BYTES, parseRequest } from '@baler/pack';
import { withPackage } from '@baler/registry';
import { MAX_CRATE_BYTES, readCrate, validateCrate } from '@baler/ro-crate';
import { diskScratch, MAX_MESSAGE_BYTES } from '@baler/store';
import { MAX_SETTINGS_BYTES, readDeploySettings } from '../../infra/app/deploy-settings.ts';
import { MAX_METADATA_FILE_BYTES } from '../../packages/pack/src/request/load-metadata.ts';
import { MAX_CONFIG_BYTES } from '../../packages/registry/src/workflow/load-workflow.ts';
import { MAX_SCHEMA_BYTES } from '../../packages/registry/src/workflow/schema.ts';
import { MAX_PROFILE_BYTES, readProfile } from '../../packages/ro-crate/src/describo/read-profile.ts';
import { readWorkbook } from '../../packages/ro-crate/src/workbook/on-demand.ts';
import { MAX_UNPACKED_BYTES } from '../../packages/ro-crate/src/workbook/xlsx/limits.ts';
import { MAX_RESULT_BYTES } from '../../packages/service/src/jobs/fit-result.ts';
import { MAX_RECORD_VALUES } from '../../packages/store/src/records/json-bulk.ts';
import { restore } from '../stored-formats/fixture.ts';
import { FORMAT_1, KINDS, objectOf } from '../stored-formats/kinds.ts';
import { intercept } from '../support/intercept.ts';
import { createLab } from '../support/lab.ts';
import { createMemoryStack, omicsEvent } from '../support/memory-stack.ts';
import { bagOf, CRATE, crateText } from '../support/sample-crate.ts';
import { ROOT_ROWS, workbook } from '../support/workbooks.ts';
import { CONFIG_KEY, configWith } from '../support/workflow-registry.ts';

/** An input, the error code or status that it must end in, and the attempt, which returns or throws that. */
type WorstCase = readonly [input: string, end: string, attempt: () => unknown];

const KIB = 1024;
const MIB = KIB * KIB;
const LIMIT = 'LimitExceeded';
const SOURCE = 's3://lab-data/runs/r1/';
const TOP_HASH = 'a'.repeat(64);

/** The most objects that fit in so many bytes. Each costs a parser far more than its three. */
const crowd = (bytes: number, item = '{}') =>
  `[${`${item},`.repeat((bytes - 200) / (item.length + 1))}${item}]`;
const deep = (bytes: number) => '['.repeat(bytes - 200);
const withMetadata = (json: string) => `{"source_prefix": "${SOURCE}", "metadata": {"a": ${json}}}`;

/** Sends a message to a stack. Whatever happens, the job must end at once, with an event that EventBridge takes. */
async function delivered(message: object | string, files: Record<string, string> = {}) {
  const lab = createMemoryStack({ buckets: 'all' });
  lab.store.createBucket('lab');
  lab.put({ 'runs/r1/a': '', ...files }, '');
  if ('s.json' in files) lab.store.put('lab', 's.json', files['s.json']);
  const job = await lab.deliver(
    typeof message === 'string' || 'detail' in message ? message : { source_prefix: SOURCE, ...message },
  );
  if (job?.attempts !== 1 || lab.deadLetters.length + lab.openMarkers().length > 0) return 'was retried';
  if (Buffer.byteLength(JSON.stringify(lab.events[0].detail)) > MAX_RESULT_BYTES + KIB)
    return 'is too long to announce';
  return job.error?.code ?? job.status;
}

const underConfig = (config: string, request: object = {}, schema = '{}') =>
  delivered({ workflow: 'qc', ...request }, { [CONFIG_KEY]: config, 's.json': schema });
const underSchema = (schema: string, metadata: object = {}) =>
  underConfig(configWith('metadata_schema: s'), { metadata }, schema);
const withCrate = (files: Record<string, string>) =>
  delivered(
    { crate: { summary: true, validate: 'reject' } },
    Object.fromEntries(Object.entries(files).map(([key, text]) => [`runs/r1/${key}`, text])),
  );

function aliasBomb(first: string, next: (aliases: string) => string) {
  const levels = Array.from(
    { length: 30 },
    (_, n) => `&a${n + 1} ${next(Array(9).fill(`*a${n}`).join(', '))}`,
  );
  return configWith(`catalog: [&a0 ${first}, ${levels.join(', ')}]`);
}

/** Twenty of each, as long as keys get, and of characters that take six bytes in JSON. */
function awkwardKeys(...endings: string[]) {
  const keys = endings.flatMap((end) =>
    Array.from({ length: 20 }, (_, n) => `runs/r1/${'\x01'.repeat(1000)}${n}${end}`),
  );
  return Object.fromEntries(keys.map((key) => [key, 'x']));
}

/** Opens a manifest that is made as it is read. None of these hashes to its name. */
function openManifest(lines: () => Iterable<string>) {
  const { engine, store, bucket } = createLab();
  store.put(bucket, `.quilt/packages/${TOP_HASH}`, '');
  store.put(bucket, '.quilt/named_packages/runs/r1/latest', TOP_HASH);
  let size = 0;
  for (const line of lines()) size += Buffer.byteLength(line);
  async function* body() {
    for (const line of lines()) yield Buffer.from(line);
  }
  const making = intercept(store, async ({ method, key }, proceed) =>
    method === 'read' && key.endsWith(TOP_HASH) ? { ...(await proceed()), size, body: body() } : proceed(),
  );
  const reader = { ...engine, store: making, openScratch: diskScratch };
  return withPackage(reader, `quilt+s3://${bucket}#package=runs/r1`, async () => 'opened');
}

/** One character beyond Latin-1 in `fields` doubles what each line takes in memory. */
function* entries(count: number, fields: string) {
  yield '{"version": "v0"}\n';
  for (let n = count; n > 0; n -= 1) {
    yield `{"logical_key": "a-long-file-name-${n}", "physical_keys": ["s3://lab-data/a-long-key"], "size": 0, ` +
      `"hash": {"type": "SHA256", "value": "${TOP_HASH}"}, ${fields}}\n`;
  }
}

/** Saves the time of hashing, after every entry has been taken in. */
function* cutShort(lines: Iterable<string>) {
  yield* lines;
  yield '{';
}

function storedAs(key: RegExp, body: string) {
  const kind = KINDS.find((known) => key.test(objectOf(known).key));
  const object = objectOf(kind);
  const lab = restore(FORMAT_1);
  lab.store.put(object.bucket, object.key, body);
  return kind.open(lab, object.key).then((value) => value.status);
}

const withSheet = (xml: string, strings = '') =>
  readWorkbook(workbook({ RootDataset: ROOT_ROWS, Things: `<sheetData>${xml}</sheetData>` }, { strings }));

function deploySettings(text: string) {
  const folder = mkdtempSync(join(tmpdir(), 'baler-limits-'));
  try {
    writeFileSync(join(folder, 'settings.json'), text);
    return readDeploySettings({ BALER_DEPLOY_SETTINGS: join(folder, 'settings.json') });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const WORST_CASES: readonly WorstCase[] = [
  [
    'a message of control characters, too long for a job record',
    LIMIT,
    () => delivered('\x01'.repeat(2 * MIB)),
  ],
  [
    'the longest message of control characters',
    'InvalidRequest',
    () => delivered('\x01'.repeat(MAX_MESSAGE_BYTES)),
  ],
  ['a deep message', LIMIT, () => delivered(deep(MAX_MESSAGE_BYTES))],
  ['a crowded message', LIMIT, () => delivered(withMetadata(crowd(MAX_MESSAGE_BYTES)))],
  ['a message with a huge number', LIMIT, () => delivered(withMetadata('9'.repeat(MAX_MESSAGE_BYTES - 200)))],
  ['a huge package name', 'InvalidName', () => delivered({ package_name: `a/${'b'.repeat(MIB - 200)}` })],
  ['a huge unknown field', 'created', () => delivered({ ['x'.repeat(MIB - 200)]: 1 })],
  [
    'an event with a huge folder',
    LIMIT,
    () => delivered(omicsEvent({ runOutputUri: SOURCE + 'a'.repeat(MIB / 2) })),
  ],
  [
    'a deep event',
    LIMIT,
    () => delivered(`{"source": "aws.omics", "detail-type": "x", "detail": ${deep(MIB)}`),
  ],
  ['a crowded request file', LIMIT, () => parseRequest(withMetadata(crowd(MAX_REQUEST_BYTES)))],
  ['a long request file', LIMIT, () => parseRequest(' '.repeat(MAX_REQUEST_BYTES + 1))],
  ...Object.entries({ crowded: crowd, deep, long: (bytes) => ' '.repeat(bytes + 1) }).map(
    ([how, fill]): WorstCase => [
      `a ${how} metadata file`,
      LIMIT,
      () => delivered({ metadata_uri: '/m' }, { m: `{"a": ${fill(MAX_METADATA_FILE_BYTES)}}` }),
    ],
  ),

  ['globs that multiply', LIMIT, () => delivered({ exclude: ['{a,b}'.repeat(100)] })],
  ['too many globs', LIMIT, () => delivered({ exclude: Array(200_000).fill('a') })],
  [
    'globs that backtrack',
    'created',
    () =>
      delivered(
        { exclude: [`${'*a'.repeat(250)}b`, `${'**/a/'.repeat(100)}b`] },
        { [`runs/r1/${'a'.repeat(1000)}`]: '', [`runs/r1/x/${'a/'.repeat(490)}a`]: '' },
      ),
  ],
  ['bad keys too long to announce', 'BadKeys', () => delivered({}, awkwardKeys('//x'))],
  [
    'warnings too long to announce',
    'created',
    () => delivered({ on_bad_key: 'skip' }, awkwardKeys('//x', '/', 'a', 'A')),
  ],

  ['a long config', LIMIT, () => underConfig(' '.repeat(MAX_CONFIG_BYTES + 1))],
  ['a deep config', LIMIT, () => underConfig(configWith(`catalog: ${deep(MAX_CONFIG_BYTES)}`))],
  ['YAML aliases that multiply', LIMIT, () => underConfig(aliasBomb('[x]', (aliases) => `[${aliases}]`))],
  [
    'YAML merges that multiply',
    LIMIT,
    () => underConfig(aliasBomb('{x: 1}', (aliases) => `{<<: [${aliases}]}`)),
  ],
  [
    'a handle_pattern that backtracks',
    LIMIT,
    () => underConfig(configWith('handle_pattern: ^(a+)+$'), { package_name: `${'a'.repeat(60)}/b` }),
  ],
  ['a long schema', LIMIT, () => underSchema(' '.repeat(MAX_SCHEMA_BYTES + 1))],
  ['a deep schema', LIMIT, () => underSchema('{"not":'.repeat(100_000))],
  [
    'metadata with countless violations',
    'WorkflowRejected',
    () => underSchema('{"properties": {"a": {"items": {"type": "string"}}}}', { a: Array(300_000).fill(0) }),
  ],

  ['a long pointer', LIMIT, () => delivered({}, { '.quilt/named_packages/runs/r1/latest': 'a'.repeat(MIB) })],
  ['a manifest with an endless line', LIMIT, () => openManifest(() => Array(4096).fill('a'.repeat(MIB)))],
  [
    'a manifest with more metadata than there is heap',
    'DamagedPackage',
    () => openManifest(() => cutShort(entries(140, `"meta": {"a": "€${'m'.repeat(MAX_LINE_BYTES - KIB)}"}`))),
  ],
  [
    'a manifest with more in unknown fields than there is heap',
    'DamagedPackage',
    () => openManifest(() => entries(140, `"other": "€${'m'.repeat(MAX_LINE_BYTES - KIB)}"`)),
  ],
  [
    'a manifest with crowded metadata',
    'DamagedPackage',
    () => openManifest(() => entries(1, `"meta": {"a": ${crowd(MAX_LINE_BYTES - KIB)}}`)),
  ],
  [
    'a manifest with deep metadata',
    LIMIT,
    () => openManifest(() => entries(1, `"meta": {"a": ${'['.repeat(490_000)}${']'.repeat(490_000)}}`)),
  ],

  ['a long head record', LIMIT, () => storedAs(/heads/, ' '.repeat(MIB))],
  ['a crowded head record', LIMIT, () => storedAs(/heads/, `{"format":1,"revisions":${crowd(256 * KIB)}}`)],
  ['a crowded record of watches', LIMIT, () => storedAs(/watches/, `{"format":1,"watches":${crowd(MIB)}}`)],
  ['a deep job record', LIMIT, () => storedAs(/^jobs/, deep(8 * MIB))],
  ['a crowded job record', LIMIT, () => storedAs(/^jobs/, crowd(8 * MIB))],
  ['a crowded work file', LIMIT, () => storedAs(/shards/, `{"format":1,"tasks":${crowd(48 * MIB)}}`)],
  [
    'a work file of empty tasks',
    'UnreadableRecord',
    () => storedAs(/shards/, `{"format":1,"tasks":${crowd(MAX_RECORD_VALUES * 1.5)}}`),
  ],
  [
    'a hash index with an endless line',
    'unchanged',
    () => storedAs(/index$/, `{"format":1}\n${'a'.repeat(32 * MIB)}`),
  ],

  ['a long crate in a job', LIMIT, () => withCrate({ [CRATE]: ' '.repeat(MAX_JOB_CRATE_BYTES + 1) })],
  [
    'a crowded crate in a job',
    LIMIT,
    () => withCrate({ [CRATE]: `{"@graph": ${crowd(MAX_JOB_CRATE_BYTES)}}` }),
  ],
  ['a deep crate to validate', 'limit', () => validateCrate(deep(MAX_CRATE_BYTES))],
  ['a deep crate', 'limit', () => readCrate(Buffer.from(deep(MAX_CRATE_BYTES)))],
  ...['bagit.txt', 'manifest-sha512.txt'].map(
    (name): WorstCase => [
      `an endless line in ${name}`,
      LIMIT,
      () => withCrate({ ...bagOf({ [CRATE]: crateText() }), [name]: 'a'.repeat(16 * MIB) }),
    ],
  ),
  ['a deep profile', 'limit', () => readProfile(Buffer.from(deep(MAX_PROFILE_BYTES)))],
  ['a crowded profile', 'limit', () => readProfile(Buffer.from(`{"layouts": ${crowd(MAX_PROFILE_BYTES)}}`))],

  [
    'a profile of nothing but faults',
    'invalid',
    () => readProfile(Buffer.from(`{"layouts": ${crowd(590_000)}}`)),
  ],

  ['a workbook that inflates', 'limit', () => withSheet(' '.repeat(MAX_UNPACKED_BYTES))],
  [
    'a workbook with one far cell',
    'limit',
    () => withSheet('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'),
  ],
  ['a workbook of deep XML', 'limit', () => withSheet('<a>'.repeat(MIB))],
  ['a workbook with countless shared strings', 'limit', () => withSheet('', '<si/>'.repeat(2 * MIB))],

  ['long deploy settings', LIMIT, () => deploySettings(' '.repeat(MAX_SETTINGS_BYTES + 1))],
  ['deep deploy settings', LIMIT, () => deploySettings(deep(MAX_SETTINGS_BYTES))],
];

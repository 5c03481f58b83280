import { readFileSync } from 'node:fs';
import { MAX_JOB_CRATE_BYTES } from '@baler/exchange';
import { MAX_LINE_BYTES } from '@baler/manifest';
import { MAX_METADATA_DEPTH, MAX_REQUEST_BYTES } from '@baler/pack';
import { MAX_CHECK_MS, MAX_ENTRIES } from '@baler/registry';
import { MAX_MESSAGE_BYTES } from '@baler/store';
import { expect, it } from 'vitest';
import { MAX_SETTINGS_BYTES, MAX_SETTINGS_DEPTH } from '../../infra/app/deploy-settings.ts';
import { MAX_LINE_DEPTH } from '../../packages/manifest/src/parse-record.ts';
import { MAX_BAG_READ_BYTES, MAX_BAG_READ_FILES } from '../../packages/pack/src/crate-step/check-bag.ts';
import { MAX_METADATA_FILE_BYTES } from '../../packages/pack/src/request/load-metadata.ts';
import { MAX_SCHEMA_ENTRIES } from '../../packages/registry/src/workflow/checks.ts';
import { MAX_CONFIG_BYTES } from '../../packages/registry/src/workflow/load-workflow.ts';
import { MAX_YAML_ALIASES, MAX_YAML_DEPTH } from '../../packages/registry/src/workflow/parse-yaml.ts';
import { MAX_SCHEMA_BYTES, MAX_SCHEMA_DEPTH } from '../../packages/registry/src/workflow/schema.ts';
import { MAX_PROFILE_BYTES } from '../../packages/ro-crate/src/describo/read-profile.ts';
import * as crate from '../../packages/ro-crate/src/limits.ts';
import { MAX_SMALL_JSON_VALUES } from '../../packages/ro-crate/src/read-shape.ts';
import * as workbook from '../../packages/ro-crate/src/workbook/xlsx/limits.ts';
import { judgeLifecycle } from '../../packages/service/src/doctor/lifecycle.ts';
import { MAX_RESULT_BYTES } from '../../packages/service/src/jobs/fit-result.ts';
import { MAX_EVENT_TEXT_CHARS } from '../../packages/service/src/sources/event-source.ts';
import { MAX_GLOB_LENGTH, MAX_GLOBS, MAX_PLAIN_PATHS } from '../../packages/store/src/globs/glob-list.ts';
import { MAX_RECORD_DEPTH, MAX_RECORD_VALUES } from '../../packages/store/src/records/json-bulk.ts';
import { MAX_INPUT_VALUES } from '../../packages/store/src/records/json-input.ts';
import { restore } from '../stored-formats/fixture.ts';
import { FORMAT_1, FROZEN, objectOf, REFUSABLE_KINDS } from '../stored-formats/kinds.ts';
import { refusalOf } from '../support/refusal.ts';

const page = (name) => readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), 'utf8');
const count = (number) => number.toLocaleString('en-US');

function size(bytes) {
  const power = Math.floor(Math.log2(bytes) / 10);
  return `${bytes / 1024 ** power} ${['bytes', 'KiB', 'MiB', 'GiB'][power]}`;
}

it.each([
  ['requests', `metadata file | ${size(MAX_REQUEST_BYTES)}, and ${count(MAX_INPUT_VALUES)} JSON values`],
  ['requests', `metadata file | ${size(MAX_METADATA_FILE_BYTES)}`],
  ['requests', `message or event | ${size(MAX_MESSAGE_BYTES)}`],
  ['requests', `its folder | ${count(MAX_EVENT_TEXT_CHARS)} characters`],
  ['requests', `fits an event | ${size(MAX_RESULT_BYTES)}`],
  ['requests', `Nesting of metadata | ${MAX_METADATA_DEPTH} levels`],
  [
    'requests',
    `choice | ${MAX_GLOBS} with wildcards, and ${count(MAX_PLAIN_PATHS)} without | | One glob | ${MAX_GLOB_LENGTH} characters`,
  ],
  ['requests', `Files in a package | ${count(MAX_ENTRIES)} |`],
  ['workflows', `The config | ${size(MAX_CONFIG_BYTES)} | | A schema | ${size(MAX_SCHEMA_BYTES)}`],
  ['workflows', `Nesting of either | ${MAX_YAML_DEPTH} levels`],
  ['workflows', `Nesting of either | ${MAX_SCHEMA_DEPTH} levels`],
  ['workflows', `aliases inside it | ${count(MAX_YAML_ALIASES)} |`],
  ['workflows', `all in memory | ${count(MAX_SCHEMA_ENTRIES)} |`],
  ['workflows', `pattern or schema | ${MAX_CHECK_MS / 1000} seconds`],
  ['format', `line | ${count(MAX_LINE_BYTES)} bytes, and ${count(MAX_LINE_DEPTH)} levels`],
  ['crates', `a job reads | ${size(MAX_JOB_CRATE_BYTES)}`],
  ['crates', `bag | ${size(MAX_BAG_READ_BYTES)} and ${count(MAX_BAG_READ_FILES)} files`],
  ['crate-library', `| ${size(crate.MAX_CRATE_BYTES)}, ${count(crate.MAX_ENTITIES)} entities`],
  ['crate-library', `, ${count(crate.MAX_CONTAINERS)} objects and lists, ${crate.MAX_NESTING} levels`],
  ['describo', `Past ${size(MAX_PROFILE_BYTES)}, ${count(MAX_SMALL_JSON_VALUES)} JSON values`],
  ['workbooks', `File | ${size(workbook.MAX_WORKBOOK_BYTES)}`],
  ['workbooks', `Unpacked | ${size(workbook.MAX_UNPACKED_BYTES)}`],
  [
    'workbooks',
    `Rows | ${count(workbook.MAX_ROWS)} over all sheets | | Cells | ${count(workbook.MAX_CELLS)},`,
  ],
  ['deployment', `have ${size(MAX_SETTINGS_BYTES)} and ${MAX_SETTINGS_DEPTH} levels`],
  ['stored-formats', `nest ${MAX_RECORD_DEPTH} levels and hold ${count(MAX_RECORD_VALUES)} values`],
])('%s.md states "%s"', (name, statement) => {
  expect(page(name).replace(/\s+/g, ' ')).toContain(statement);
});

/** The cells of the row, in the table of stored formats, that covers this key. */
function rowOf(key) {
  const rows = page('stored-formats')
    .split('\n')
    .map((line) => line.split('|').map((cell) => cell.trim()));
  const prefixes = (row) => [...(row[2] ?? '').matchAll(/`([^`<]+)[^`]*`/g)].map(([, prefix]) => prefix);
  return rows.find((row) => row.length === 8 && prefixes(row).some((prefix) => key.startsWith(prefix)));
}

it('lists every key that Baler stores', () => {
  const ours = FROZEN.objects.filter(({ bucket, key }) => bucket === 'state' || key.startsWith('.quilt/'));
  expect(ours.map(({ key }) => key).filter((key) => !rowOf(key))).toEqual([]);
});

it.for(REFUSABLE_KINDS)('states the largest $what at $key', async (kind) => {
  const lab = restore(FROZEN);
  const { key } = objectOf(kind);
  const read = lab.store.read.bind(lab.store);
  lab.store.read = async (object, options) =>
    object.key === key ? { ...(await read(object, options)), size: 2 ** 40 } : read(object, options);
  const { code, message } = await refusalOf(() => kind.open(lab, key));
  expect([code, size(Number(/the limit is (\d+)/.exec(message)[1]))]).toEqual([
    'LimitExceeded',
    rowOf(key)[5],
  ]);
});

it('suggests lifecycle rules that doctor accepts, and that spare what packages pin', () => {
  const { Rules } = JSON.parse(page('stored-formats').split('```json')[1].split('```')[0]);
  expect(judgeLifecycle(Rules).filter(({ severity }) => severity === 'warning')).toEqual([]);
  const covered = FORMAT_1.objects.filter(({ key }) =>
    Rules.some(({ Filter }) => key.startsWith(Filter.Prefix)),
  );
  expect(new Set(covered.map(({ key }) => key.split('/')[2]))).toEqual(new Set(['hashes', 'heads']));
});

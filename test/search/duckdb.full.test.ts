import { execFileSync } from 'node:child_process';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { SEARCH_INDEX_PREFIX } from '@baler/registry';
import { readUpTo } from '@baler/store';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { startLocal } from '../support/cli.ts';
import { commandBlocks, runAsWritten } from '../support/doc-commands.ts';
import { docPage } from '../support/doc-pages.ts';
import { createLab } from '../support/lab.ts';
import { findProgram } from '../support/programs.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { queries, steps, take } from './random-history.ts';
import { index, pushLikeQuilt3, search } from './searching.ts';

const PAGE = docPage('search');
const [QUERIES, SETUP, ATHENA] = Array.from(PAGE.matchAll(/```sql\n(.*?)```/gs), ([, sql]) => sql);

function duckdb(cwd: string, sql: string) {
  const input = `SET autoinstall_known_extensions = false;\n${SETUP}\n${sql};`;
  const output = execFileSync(findProgram('duckdb'), ['-json', '-bail'], { cwd, input, encoding: 'utf8' });
  return JSON.parse(output.trim().replace('[{]', '[]') || '[]');
}

async function copyOfIndex({ store, bucket }) {
  const folder = await temporaryDir();
  for (const key of store.keys(bucket, SEARCH_INDEX_PREFIX)) {
    const path = join(folder, key.slice(SEARCH_INDEX_PREFIX.length));
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, await readUpTo((await store.read({ bucket, key })).body, 1e9));
  }
  return folder;
}

function metadataSql(column: string, condition: string) {
  const [, key, operator = '', operand] = /^([\w.]+)(=|~|>=|<)?(.*)$/.exec(condition);
  const test = {
    '': 'true',
    '=': `lower(value) = lower('${operand}')`,
    '~': `contains(value, '${operand}')`,
    '>=': `try_cast(value AS DOUBLE) >= ${operand}`,
    '<': `try_cast(value AS DOUBLE) < ${operand}`,
  }[operator];
  return anyValue(column, `regexp_replace(fullkey, '\\[\\d+\\]', '', 'g') = '$.${key}' AND ${test}`);
}

const anyValue = (column, test) =>
  `EXISTS (FROM (SELECT fullkey, atom ->> '$' AS value FROM json_tree(${column})) WHERE ${test})`;

function sqlOf({ allRevisions, text, meta, since, until, file, fileMeta, pins, hash }) {
  const has = (column) => `contains(lower(${column}), lower('${text}'))`;
  const onFiles = [
    file && `logical_key GLOB '${file}'`,
    fileMeta && metadataSql('e.metadata', fileMeta),
    pins && `starts_with(physical_key, '${pins}')`,
    hash && `hash_value = '${hash}'`,
  ].filter(Boolean);
  const conditions = [
    allRevisions ? 'true' : "tag = 'latest'",
    text && `(${has('pkg_name')} OR ${has('message')} OR ${anyValue('m.metadata', has('value'))})`,
    meta && metadataSql('m.metadata', meta),
    since && `epoch(timestamp) >= ${Date.parse(since) / 1000}`,
    until && `epoch(timestamp) <= ${Date.parse(until) / 1000}`,
    ...onFiles,
  ].filter(Boolean);
  return `SELECT pkg_name AS name, top_hash, epoch(timestamp)::BIGINT AS second,
      ${onFiles.length > 0 ? 'list_sort(list(DISTINCT logical_key))' : '[]'} AS files
    FROM pointers JOIN manifests m USING (top_hash) LEFT JOIN entries e USING (top_hash)
    WHERE ${conditions.join(' AND ')} GROUP BY 1, 2, 3 ORDER BY 3 DESC, 1, 2`;
}

it('gives the answers of find, from the same files, after any history', async () => {
  let matches = 0;
  await fc.assert(
    fc.asyncProperty(steps, fc.array(queries, { minLength: 6, maxLength: 6 }), async (history, asked) => {
      const lab = createLab();
      for (const step of history) await take(lab, step);
      pushLikeQuilt3(lab, 'never/empty', { message: 'Last', files: { 'z.txt': undefined } });
      await index(lab);
      const folder = await copyOfIndex(lab);
      for (const query of asked) {
        const { found } = await search(lab, query);
        matches += found.length;
        expect(duckdb(folder, sqlOf(query))).toEqual(
          found.map(({ name, top_hash, time, files }) => ({
            name,
            top_hash,
            second: Date.parse(time) / 1000,
            files,
          })),
        );
      }
    }),
    { seed: 19, numRuns: 20, endOnFailure: true },
  );
  expect(matches).toBeGreaterThan(100);
});

it('runs the guide to finding, and the SQL, as written', async () => {
  const local = await startLocal();
  onTestFinished(() => local.stop());
  const cwd = await temporaryDir();
  const [making, ...asking] = commandBlocks(docPage('guides/find') + PAGE).map(({ commands }) => commands);
  const made = await runAsWritten(making, cwd, local.env);
  expect(made.code, made.stderr).toBe(0);

  const run = await runAsWritten(asking.join(''), cwd, { ...local.env, BALER_REGISTRY: 'lab-data' });

  expect(run.code, run.stderr).toBe(0);
  expect(run.stderr).not.toContain('warning');
  expect(
    run.stdout
      .match(/Z {2}runs\/r\d|^ {2}S12.bam$/gm)
      .join()
      .replace(/Z? {2}/g, ''),
  ).toBe('runs/r1,runs/r1,runs/r1,S12.bam,runs/r1,S12.bam,runs/r1,S12.bam');
  const folder = join(cwd, 'index');
  expect(QUERIES.split(/;\n\n/).map((sql) => duckdb(folder, sql))).toEqual([
    [{ pkg_name: 'runs/r1' }],
    [{ pkg_name: 'runs/r1', logical_key: 'S12.bam' }],
    [{ pkg_name: 'runs/r1', revisions: 2 }],
  ]);

  const tables = [...ATHENA.matchAll(/TABLE \w+_files \((.*?)\)\n.*?index\/(\w+)\//gs)];
  expect(tables).toHaveLength(3);
  for (const [, columns, table] of tables) {
    const described = duckdb(folder, `FROM (DESCRIBE ${table})`).map(({ column_name, column_type }) =>
      `\`${column_name}\` ${column_type.split(' ')[0].replace('VARCHAR', 'string')}`.toLowerCase(),
    );
    expect(columns.split(/,\s+/)).toEqual(described);
  }
});

it("has a pattern for Athena that picks the record's files, and no replaced one", async () => {
  const lab = createLab();
  for (const name of ['runs/r1', 'runs/r2']) {
    pushLikeQuilt3(lab, name, { message: name, files: { a: undefined } });
    await index(lab);
  }
  const picked = /regexp_extract_all\(line, .*?, 1\)/.exec(ATHENA)[0];
  const sql = `SELECT list_sort(${picked}) AS picked, len(unused) AS unused,
      list_sort(getvariable('p') || getvariable('m') || getvariable('e')) AS used
    FROM index_record, (SELECT content AS line FROM read_text('record/index.json'))`;
  const [row] = duckdb(await copyOfIndex(lab), sql);
  expect([row.picked, row.unused > 0]).toEqual([row.used, true]);
});

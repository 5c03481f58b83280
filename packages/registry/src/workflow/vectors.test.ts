import {
  buildHeader,
  compareLogicalKeys,
  createObjectHasher,
  EMPTY_META,
  manifestJson,
  parseJson,
  TopHasher,
} from '@baler/manifest';
import { describe, expect, it } from 'vitest';
import { MemoryStore } from '../../../../test/support/memory-store.ts';
import { refusalOf } from '../../../../test/support/refusal.ts';
import vectors from '../../../../test/vectors/workflows.json' with { type: 'json' };
import { loadWorkflow } from './load-workflow.ts';

/** What our message says first for each of quilt3's reasons. */
const WORDING = {
  'config-invalid': /^The workflow config \S+ is not valid/,
  'config-version': /unsupported version/,
  'entries-invalid': /package\. The entries do not fit/,
  'message-required': /package\. It requires a message/,
  'metadata-invalid': /package\. The metadata does not fit/,
  'name-mismatch': /package\. The name \S+ does not match/,
  'no-config': /but there is no s3:/,
  'schema-invalid': /^The workflow schema .* (is not valid|cannot be read as JSON)/,
  'schema-unavailable': /does not exist|does not declare it|Give its "url"/,
  'unknown-workflow': /has no workflow/,
  'workflow-required': /requires a workflow/,
};

async function entryOf({ logical_key, size }) {
  const hasher = createObjectHasher('sha2-256-chunked', size);
  hasher.update(Uint8Array.from({ length: size }, (_, index) => (index * 31 + 7) % 251));
  const hash = { type: 'sha2-256-chunked', value: await hasher.digest() };
  return { logicalKey: logical_key, size, hash, meta: EMPTY_META };
}

async function run(row) {
  const store = new MemoryStore();
  store.createBucket(vectors.bucket, { versioned: row.versioned });
  const versions = {};
  for (const [key, text] of Object.entries({ [vectors.config_key]: row.config_yaml, ...row.schemas })) {
    if (text !== null) versions[key] = store.put(vectors.bucket, key, text).versionId;
  }
  const metadata = row.metadata_json === null ? undefined : parseJson(row.metadata_json);
  const message = row.message ?? undefined;
  const entries = (await Promise.all(row.entries.map(entryOf))).sort((a, b) =>
    compareLogicalKeys(a.logicalKey, b.logicalKey),
  );

  const workflow = await loadWorkflow(store, vectors.bucket, row.workflow ?? undefined);
  workflow.checkPackage({ name: row.name, message, metadata });
  await workflow.checkEntries(entries);

  const hasher = new TopHasher(buildHeader({ metadata, workflow: workflow.stamp, message }));
  for (const entry of entries) hasher.add(entry);
  return { stamp: workflow.stamp ?? null, topHash: hasher.digest(), versions };
}

describe("quilt3's workflow verdicts", () => {
  it.each(vectors.cases.filter((row) => row.expect.accepted))('accepts $id', async (row) => {
    const { stamp, topHash, versions } = await run(row);
    const expected = JSON.stringify(row.expect.stamp).replace(/\{version:([^}]+)\}/g, (_, key) =>
      encodeURIComponent(versions[key]),
    );
    expect(manifestJson(stamp)).toBe(manifestJson(parseJson(expected)));
    // A versioned stamp holds ids that differ from store to store, so those cases have no fixed hash.
    expect(row.versioned ? undefined : topHash).toBe(row.expect.top_hash);
  });

  it.each(vectors.cases.filter((row) => !row.expect.accepted))('rejects $id', async (row) => {
    const error = await refusalOf(() => run(row));
    expect(error.code).toBe('WorkflowRejected');
    expect(error.message).toMatch(WORDING[row.expect.reason]);
  });
});

import { request } from 'node:http';
import { startConsole } from '@baler/console';
import { startLocalStack } from '@baler/local';
import { listWatches, readSources } from '@baler/service';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { LOCAL_WORKER } from '../../packages/cli/src/worker/defaults.ts';
import { MAX_BODY_BYTES } from '../../packages/console/src/guards.ts';
import { TREE_ROWS_PER_PAGE } from '../../packages/console/src/routes/files.ts';
import { CHANGES_PER_PAGE } from '../../packages/console/src/routes/package-reports.ts';

const local = await startLocalStack({
  port: 0,
  // So that a test can change a file that a package holds.
  versioning: false,
  settleSeconds: 0,
  log: () => undefined,
  worker: LOCAL_WORKER,
});
const { stack } = local;
const { origin, hash, port } = new URL(local.connection.console_url);
const authorization = `Bearer ${hash.replace('#token=', '')}`;
afterAll(() => local.stop());

function call(path: string, body?: unknown, headers: object = { authorization }) {
  const sent = body !== undefined && {
    method: 'POST',
    body: typeof body === 'string' ? body : JSON.stringify(body),
  };
  return fetch(`${origin}/api${path}`, { headers, ...sent });
}

const post = async (path, body) => (await call(path, body)).json();
const get = async (path, query = {}) => (await call(`${path}?${new URLSearchParams(query)}`)).json();

async function upload(folder: string, files: Record<string, string>) {
  for (const [key, text] of Object.entries(files)) {
    await stack.engine.store.write({ bucket: 'lab-data', key: `${folder}/${key}` }, Buffer.from(text));
  }
}

function ended(id: string) {
  const finished = async () => {
    const job = await get(`/jobs/${id}`);
    return job.finished_at && job;
  };
  return vi.waitUntil(finished, { timeout: 60_000 });
}

async function pack(folder: string, files: Record<string, string>, form = {}) {
  await upload(folder, files);
  return ended((await post('/send', { folder: `s3://lab-data/${folder}`, ...form })).job_id);
}

describe('the guards', () => {
  it.each([{}, { authorization: 'Bearer ' }, { authorization: `${authorization}x` }])(
    'refuse to read or change anything with %j',
    async (headers) => {
      for (const path of ['/stack', '/jobs', '/buckets', '/queue', '/package', '/watches', '/unknown']) {
        expect((await call(path, undefined, headers)).status).toBe(401);
      }
      expect((await call('/sources/omics', { enabled: false }, headers)).status).toBe(401);
      expect((await readSources(stack)).omics.enabled).toBe(true);
    },
  );

  it.each(['https://example.org', 'null', local.connection.endpoint])(
    'refuse the origin %s, token or not',
    async (other) => {
      const response = await call('/sources/omics', { enabled: false }, { authorization, origin: other });

      expect([response.status, (await response.json()).error.code]).toEqual([403, 'ForeignOrigin']);
      expect(response.headers.has('access-control-allow-origin')).toBe(false);
      expect((await readSources(stack)).omics.enabled).toBe(true);
    },
  );

  it.each([
    ['localhost', 200],
    ['example.org', 403],
    ['127.0.0.1.example.org', 403],
  ])('answer the host %s with %i', async (name, status) => {
    const headers = { authorization, host: `${name}:${port}` };
    const answered = await new Promise((resolve, reject) => {
      request(`${origin}/api/stack`, { headers }, (response) => resolve(response.resume().statusCode))
        .on('error', reject)
        .end();
    });

    expect(answered).toBe(status);
  });

  it('serve every page without the token, under a policy that allows no script that is inline or remote', async () => {
    const response = await fetch(`${origin}/jobs/abc`);

    expect(await response.text()).toMatch(/^<!doctype html>/);
    expect(response.headers.get('content-security-policy')).toMatch(
      /^default-src 'none'; script-src 'self';/,
    );
    expect(response.headers.get('content-security-policy')).not.toMatch(
      /unsafe|\*|(?<!frame-src (http: )?)http/,
    );
  });

  it('refuse a body that is too large, or is not JSON', async () => {
    expect((await call('/send', 'x'.repeat(MAX_BODY_BYTES + 1))).status).toBe(413);
    expect(await post('/send', '{')).toMatchObject({ error: { code: 'InvalidRequest' } });
  });

  it("keep the stack's state bucket out of reach", async () => {
    expect(await get('/buckets')).toEqual(['lab-data']);
    expect(await get('/packages', { bucket: 'baler-state' })).toMatchObject({
      error: { code: 'BucketNotAllowed' },
    });
    expect(await post('/preview', { folder: 's3://baler-state/jobs' })).toMatchObject({
      result: { error: { code: 'BucketNotAllowed' } },
    });
  });

  it('give each launch its own token, and hand it over once by a ticket', async () => {
    const other = await startConsole(stack, { shell: {} });
    try {
      const ticket = other.oneTimeUrl();

      expect((await fetch(new URL('/api/stack', other.url), { headers: { authorization } })).status).toBe(
        401,
      );
      expect((await fetch(ticket, { redirect: 'manual' })).headers.get('location')).toBe(other.url);
      expect((await fetch(ticket, { redirect: 'manual' })).status).toBe(403);
    } finally {
      await other.stop();
    }
  });
});

describe('settings', () => {
  it('store a change, and refuse a bad one whole', async () => {
    await post('/sources/ro-crate', { run_crates_only: true, defaults: '{"exclude": ["work/**",],}' });
    const refused = await post('/sources/ro-crate', { enabled: false, include_prefixes: ['runs/'] });

    expect(refused.error.message).toContain('s3://bucket/prefix/');
    expect((await readSources(stack))['ro-crate']).toMatchObject({
      enabled: true,
      run_crates_only: true,
      defaults: { exclude: ['work/**'] },
    });
  });

  it('give the queue, with a command that stays on this machine', async () => {
    const { url, arn, send_command } = await get('/queue');

    expect([url, arn]).toEqual([
      local.connection.queue_url,
      'arn:aws:sqs:us-east-1:000000000000:baler-packager',
    ]);
    expect(send_command).toContain(`--endpoint-url ${local.connection.endpoint}`);
  });

  it('add and remove a watch, and refuse one that overlaps', async () => {
    const prefix = 's3://lab-data/scope/';
    await post('/watches', { prefix, quiet_seconds: 60 });

    expect((await post('/watches', { prefix })).error.message).toContain('overlaps');
    expect(await listWatches(stack)).toMatchObject([{ prefix, quiet_seconds: 60 }]);
    await post('/watches/remove', { prefix });
    expect(await listWatches(stack)).toEqual([]);
  });
});

describe('folders and jobs', () => {
  it('preview a folder without packaging it', async () => {
    await upload('look/r1', { 'a.txt': 'abc', 'b.tmp': 'x', 'c.log': 'x' });

    const { result } = await post('/preview', {
      folder: ' s3://lab-data/look/r1 ',
      exclude: '*.tmp\r\n\r\n *.log',
    });

    expect(result).toMatchObject({ status: 'dry-run', name: 'look/r1', entries: 1, bytes: 3 });
    expect((await get('/packages', { bucket: 'lab-data', prefix: 'look/' })).items).toEqual([]);
  });

  it('list a failed job by status and name, and retry it once', async () => {
    const { id, error } = await pack('late/r1', {});

    expect(error.code).toBe('EmptyFolder');
    expect((await get('/jobs', { status: 'failed', name: 'LATE' })).items).toMatchObject([
      { id, folder: 's3://lab-data/late/r1/' },
    ]);
    await upload('late/r1', { 'a.txt': 'a' });
    await post(`/jobs/${id}/retry`, {});
    expect(await ended(id)).toMatchObject({ status: 'created', entries: 1 });
    expect((await post(`/jobs/${id}/retry`, {})).error.message).toContain('Only a failed or ignored job');
    expect((await call('/jobs/none')).status).toBe(404);
  });
});

describe('packages', () => {
  it('show metadata with every digit', async () => {
    const { uri, request: shown } = await pack(
      'exact/r1',
      { a: 'a' },
      { metadata: '{"id": 9007199254740993, "x": [1.0]}' },
    );

    expect((await get('/package', { uri })).metadata).toBe(
      '{\n  "id": 9007199254740993,\n  "x": [\n    1.0\n  ]\n}',
    );
    expect(shown).toContain('9007199254740993');
  });

  it("refuse another package's hash", async () => {
    const { uri } = await pack('theirs/r1', { secret: 's' });
    expect(await get('/package', { uri: uri.replace('theirs/r1', 'mine/r1') })).toMatchObject({
      error: { code: 'NotARevision' },
    });
  });

  it('page the files of a revision and its changes from the one before', async () => {
    const names = Array.from({ length: CHANGES_PER_PAGE + 1 }, (_, index) => `d/${1000 + index}`);
    const first = await pack('paged/r1', { top: '1' });
    const { uri } = await pack('paged/r1', Object.fromEntries(names.map((name) => [name, ''])));
    const keysOf = ({ items }) => items.map(({ logical_key }) => logical_key);

    expect(await get('/package', { uri })).toMatchObject({ is_latest: true, previous_hash: first.top_hash });
    expect(await get('/package', { uri: first.uri })).toMatchObject({
      is_latest: false,
      previous_hash: null,
    });
    expect(keysOf(await get('/package/files', { uri }))).toEqual(['d/', 'top']);
    const { cursor } = await get('/package/files', { uri, prefix: 'd/' });
    expect(keysOf(await get('/package/files', { uri, prefix: 'd/', cursor }))).toEqual(
      names.slice(TREE_ROWS_PER_PAGE, 2 * TREE_ROWS_PER_PAGE),
    );
    const changes = await get('/package/changes', { from: first.uri, to: uri });
    const rest = await get('/package/changes', { from: first.uri, to: uri, cursor: changes.cursor });
    expect([...keysOf(changes), ...keysOf(rest)]).toEqual(names);
    expect(rest.cursor).toBeUndefined();
  });

  it('verify with progress, and name the file that changed', async () => {
    const { uri } = await pack('rot/r1', { good: 'aaa', bad: 'bbb' });
    await upload('rot/r1', { bad: 'ccc' });

    const text = await (await call('/package/verify', { uri, quick: false })).text();

    const lines = text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines[0]).toMatchObject({ progress: { files_total: 2 } });
    expect(lines.at(-1).outcome).toMatchObject({
      ok: false,
      problem_count: 1,
      findings: [{ kind: 'changed', logical_key: 'bad' }],
    });
  });

  it('download once by a ticket, and break the download of a file that changed', async () => {
    const { uri } = await pack('out/r1', { 'a.txt': 'abc' });
    const ticket = async (format) => origin + (await post('/package/export', { uri, format })).path;
    const [list, zip] = [await ticket('sha256sums'), await ticket('zip')];

    const response = await fetch(list);
    expect(response.headers.get('content-disposition')).toMatch(/^attachment; filename=".*\.sha256"$/);
    expect(await response.text()).toBe(
      'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  a.txt\n',
    );
    expect((await fetch(list)).status).toBe(403);
    await upload('out/r1', { 'a.txt': 'xyz' });
    await expect((await fetch(zip)).arrayBuffer()).rejects.toThrow();
    expect((await call('/package/export', { uri, format: 'tar' })).status).toBe(400);
  });
});
